/* The runtime's protocol, step for step: the lock word, sleeping and waking, hand-off, proxy
 * completion and the time-out race. Names are those of the C code. Memory is sequentially
 * consistent here, except that a plain release may read the line before its store is seen;
 * memory-order.test covers the other orderings.
 *
 * Thread 0 waits on a condition, with a time limit if TIMED, and thread 1 signals it. Thread 2
 * only enters and leaves. Whoever's body runs last frees the monitor after its call. Spin checks
 * that at most one thread is inside, that nobody sleeps for ever, that a signal is received
 * exactly once, and that nothing is touched after it is gone. Naps would hide any lost wake-up of
 * an entrant, so it also checks that none is needed unless such a release has missed the line.
 *
 * -DBREAK=n breaks one step on purpose. */
#define THREADS 3
#define WAITER 0
#define NOBODY 255

#define GRANTED 1
#define FINISHED 2
#define CALLED 4
#define POSTED 7
#define EXPIRED 16
#define CLAIMED 32
#define ASLEEP 64

#define NO_RECHECK_BEFORE_SLEEP 1
#define NO_CALL_FOR_NEXT_ENTRANT 2
#define NO_CLAIM 3
#define FINISH_BEFORE_RELEASE 4
#define CALL_WITHOUT_LATCH 5
#define NO_LOOK_AFTER_ARMING 6
#define NO_NAPS 7

mtype = {UNLOCKED, LOCKED, RESERVED};
mtype word = UNLOCKED;
bool is_starved;

/* The line. An atomic block stands for its latch. */
chan waiting = [THREADS] of {byte};
bool is_called[THREADS], is_armed;

byte events[THREADS];
bool sleeping[THREADS];
bool has_call[THREADS];

bool is_queued, is_urgent, may_resume, outcome;

/* The program's state, and the checker's. */
bool is_ready, was_signalled, is_freed, was_missed;
byte users = THREADS, owner = NOBODY;
bool is_last[THREADS];

#define touch assert(!is_freed)
#define take_ownership assert(owner == NOBODY); owner = _pid
#define is_any_called (is_called[0] || is_called[1] || is_called[2])
#define is_available (word == UNLOCKED || (word == RESERVED && has_waited))

inline add_event(thread, event) {
    atomic {
        assert(has_call[thread]);
        if :: events[thread] & ASLEEP -> to_wake = thread :: else fi;
        events[thread] = events[thread] | event
    }
}

inline wake() {
    atomic { if :: to_wake != NOBODY -> sleeping[to_wake] = false; to_wake = NOBODY :: else fi }
}

/* A thread that wakes for no reason only goes round this loop again. */
inline sleep(may_expire, naps) {
    do
    :: atomic {
           events[_pid] = events[_pid] | ASLEEP;
           if :: events[_pid] & POSTED -> break :: else fi
       };
       sleeping[_pid] = BREAK == NO_RECHECK_BEFORE_SLEEP || !(events[_pid] & POSTED);
       if
       :: !sleeping[_pid]
       :: atomic { may_expire -> sleeping[_pid] = false; break }
       :: atomic {
              naps && BREAK != NO_NAPS && timeout && word != LOCKED ->
              assert(was_missed); sleeping[_pid] = false; break
          }
       fi
    od;
    atomic { events[_pid] = events[_pid] & ~ASLEEP; seen = events[_pid] & POSTED }
}

/* An entrant that has been called is trusted for a while. */
inline arm() {
    if
    :: len(waiting) > 0 -> is_armed = true
    :: len(waiting) == 0 || is_any_called
    fi
}

inline depart() {
    atomic {
        if :: is_called[_pid] -> is_called[_pid] = false :: else -> waiting ?? eval(_pid) fi;
        is_armed = is_armed && len(waiting) > 0;
        if :: BREAK != NO_CALL_FOR_NEXT_ENTRANT -> arm() :: else fi
    }
}

inline stay_in_line() {
    atomic {
        if
        :: is_called[_pid] && seen & CALLED ->
           is_called[_pid] = false;
           other = len(waiting);
           waiting ! _pid;
           do :: other > 0 -> waiting ? late; waiting ! late; other-- :: else -> break od;
           late = NOBODY
        :: else
        fi;
        arm()
    }
}

/* One nap of thread 2 may end at any moment. */
inline pass_line() {
    do
    :: seen & GRANTED -> break
    :: else ->
       if
       :: seen & CALLED ->
          atomic { events[_pid] = events[_pid] & ~CALLED; has_waited = true };
          if
          :: atomic { is_available -> touch; word = LOCKED; break }
          :: atomic { !is_available -> is_starved = true; has_complained = true }
          :: !is_available
          fi;
          stay_in_line()
       :: else
       fi;
       if
       :: atomic { is_available && BREAK != NO_LOOK_AFTER_ARMING -> touch; word = LOCKED; break }
       :: else
       fi;
       sleep(_pid == 2 && !has_waited, true);
       if
       :: !seen ->
          has_waited = true;
          if
          :: atomic { is_available -> touch; word = LOCKED; break }
          :: atomic { else -> is_starved = true; has_complained = true }
          fi;
          stay_in_line()
       :: else
       fi
    od;
    atomic {
        take_ownership;
        is_starved = is_starved && !has_complained;
        has_complained = false; has_waited = false; seen = 0
    };
    depart()
}

inline entrance_pass() {
    if
    :: atomic { word == UNLOCKED -> touch; word = LOCKED; take_ownership }
    :: else ->
       atomic { waiting ! _pid; arm(); seen = 0 };
       pass_line()
    fi
}

/* Under mesa the first may be passed over. */
inline call_one() {
    atomic {
        if
        :: is_armed ->
           waiting ? other;
           if
           :: MESA && len(waiting) > 0 -> waiting ! other; waiting ? other
           :: true
           fi;
           is_called[other] = true; is_armed = false;
           if :: BREAK == CALL_WITHOUT_LATCH -> late = other :: else -> add_event(other, CALLED) fi
        :: else
        fi;
        other = 0
    };
    if :: late != NOBODY -> add_event(late, CALLED); late = NOBODY :: else fi
}

inline entrance_open() {
    atomic { touch; is_reserved = is_starved; is_starved = false };
    if
    :: !is_reserved && !is_armed ->
       atomic { word = UNLOCKED; owner = NOBODY; was_missed = was_missed || is_armed }
    :: if :: call_one() :: true fi;
       atomic { word = (is_reserved -> RESERVED : UNLOCKED); owner = NOBODY; is_reserved = false };
       wake();
       call_one();
       wake()
    fi
}

inline end_body(thread) {
    atomic { assert(owner == _pid); users--; is_last[thread] = users == 0 }
}

inline pass_on() {
    has_finished = false;
    if
    :: is_urgent && may_resume -> is_urgent = false; end_body(WAITER); has_finished = true
    :: else
    fi;
    if
    :: has_finished && BREAK == FINISH_BEFORE_RELEASE ->
       add_event(WAITER, FINISHED); wake(); has_finished = false
    :: else
    fi;
    if
    :: is_urgent -> atomic { is_urgent = false; owner = NOBODY }; add_event(WAITER, GRANTED); wake()
    :: else -> entrance_open()
    fi;
    if :: has_finished -> add_event(WAITER, FINISHED); wake() :: else fi
}

inline signal() {
    atomic { is_queued = false; outcome = true; was_signalled = true };
    atomic {
        is_claimed = !(events[WAITER] & EXPIRED) || BREAK == NO_CLAIM;
        if :: BREAK != NO_CLAIM -> events[WAITER] = events[WAITER] | CLAIMED :: else fi
    };
    if
    :: !MESA -> may_resume = may_resume && is_claimed; is_urgent = true
    :: MESA && is_claimed ->
       if :: may_resume -> is_urgent = true :: else -> atomic { waiting ! WAITER; arm() } fi
    :: else
    fi
}

inline wait() {
    if :: may_resume = true :: may_resume = false fi;
    atomic { is_queued = true; events[_pid] = 0 };
    entrance_open();
    sleep(TIMED, !is_queued && MESA);
    if
    :: !seen && TIMED ->
       atomic { is_claimed = (events[_pid] & CLAIMED) != 0; events[_pid] = events[_pid] | EXPIRED };
       if :: is_claimed -> sleep(false, MESA) :: else -> entrance_pass(); goto inside fi
    :: else
    fi;
    if
    :: seen & FINISHED -> assert(outcome); goto left
    :: seen & GRANTED -> atomic { take_ownership }
    :: else -> has_waited = !seen; pass_line()
    fi;
inside:
    atomic { is_queued = false; assert(outcome == was_signalled && (outcome || TIMED)) }
}

active [THREADS] proctype thread() {
    byte seen, other, to_wake = NOBODY, late = NOBODY;
    bool has_waited, has_complained, is_reserved, is_claimed, has_finished;

    has_call[_pid] = true;
    entrance_pass();
    if
    :: _pid == WAITER && !is_ready -> wait()
    :: _pid == 1 -> is_ready = true; if :: is_queued -> signal() :: else fi
    :: else
    fi;
    end_body(_pid);
    pass_on();
left:
    atomic {
        has_call[_pid] = false;
        assert(!(waiting ?? [eval(_pid)]) && !is_called[_pid]);
        is_freed = is_freed || is_last[_pid]
    }
}
