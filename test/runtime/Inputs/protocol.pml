/* The runtime's protocol, step for step: the lock word, sleeping and waking, hand-off, proxy
 * completion and the time-out race. Names are those of the C code. Memory is sequentially
 * consistent here; memory-order.test covers the orderings.
 *
 * Thread 0 waits on a condition, with a time limit if TIMED, and thread 1 signals it. Thread 2
 * only enters and leaves. Whoever's body runs last frees the monitor after its call. Spin checks
 * that at most one thread is inside, that nobody sleeps for ever, that a signal is received
 * exactly once, and that nothing is touched after it is gone.
 *
 * -DBREAK=n breaks one step on purpose. */
#define THREADS 3
#define WAITER 0
#define NOBODY 255

#define GRANTED 1
#define FINISHED 2
#define CALLED 4
#define ADMITTED 8
#define POSTED 15
#define EXPIRED 16
#define CLAIMED 32
#define ASLEEP 64

#define NO_RECHECK_BEFORE_SLEEP 1
#define NO_CALL_FOR_NEXT_ENTRANT 2
#define NO_CLAIM 3
#define FINISH_BEFORE_RELEASE 4
#define CALL_AFTER_RELEASE 5
#define STALE_ADMIT 6

/* The lock word. Both lists of entrants are channels, oldest first. */
bool locked, call_first, admit_first;
chan arrivals = [THREADS] of {byte};
chan entrants = [THREADS] of {byte};

byte events[THREADS];
bool sleeping[THREADS];
bool has_call[THREADS];

bool is_queued, is_urgent, may_resume, outcome;

/* The program's state, and the checker's. */
bool is_ready, was_signalled, is_freed;
byte users = THREADS, owner = NOBODY;
bool is_last[THREADS];

#define touch assert(!is_freed)
#define take_ownership assert(owner == NOBODY); owner = _pid
#define word_is_plain (!call_first && !admit_first && len(arrivals) == 0)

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
inline sleep(may_expire) {
    do
    :: atomic {
           events[_pid] = events[_pid] | ASLEEP;
           if :: events[_pid] & POSTED -> break :: else fi
       };
       sleeping[_pid] = BREAK == NO_RECHECK_BEFORE_SLEEP || !(events[_pid] & POSTED);
       if
       :: !sleeping[_pid]
       :: atomic { may_expire -> sleeping[_pid] = false; break }
       fi
    od;
    atomic { events[_pid] = events[_pid] & ~ASLEEP; seen = events[_pid] & POSTED }
}

inline collect_arrivals() {
    touch;
    must_call = call_first || (len(arrivals) > 0 && len(entrants) == 0);
    must_admit = admit_first;
    call_first = false; admit_first = false;
    do :: len(arrivals) > 0 -> arrivals ? other; entrants ! other :: else -> break od;
    other = 0
}

inline leave_queue() {
    atomic {
        take_ownership;
        collect_arrivals();
        if
        :: entrants ? [eval(_pid)] ->
           must_call = BREAK != NO_CALL_FOR_NEXT_ENTRANT;
           must_admit = must_admit && BREAK == STALE_ADMIT
        :: else
        fi;
        entrants ?? eval(_pid)
    };
    atomic {
        call_first = call_first || (must_call && len(entrants) > 0);
        admit_first = admit_first || (must_admit && (len(entrants) > 0 || BREAK == STALE_ADMIT));
        must_call = false; must_admit = false
    }
}

inline pass_queued() {
    do
    :: seen == CALLED ->
       events[_pid] = events[_pid] & ~CALLED;
       if
       :: atomic { !locked -> touch; locked = true; break }
       :: atomic { locked -> call_first = true }
       :: atomic { locked -> admit_first = true }
       fi;
       sleep(false)
    :: else -> break
    od;
    leave_queue()
}

inline entrance_pass() {
    if
    :: atomic { !locked -> touch; locked = true; take_ownership }
    :: atomic { locked -> touch; arrivals ! _pid };
       sleep(false);
       pass_queued()
    fi
}

inline entrance_open() {
    do
    :: atomic { word_is_plain -> touch; locked = false; owner = NOBODY; break }
    :: atomic { !word_is_plain -> collect_arrivals() };
       if
       :: must_admit ->
          atomic { assert(len(entrants) > 0); entrants ? <other>; owner = NOBODY };
          add_event(other, ADMITTED);
          break
       :: must_call && !must_admit ->
          entrants ? <other>;
          if :: BREAK == CALL_AFTER_RELEASE -> late = other :: else -> add_event(other, CALLED) fi
       :: else
       fi
    od;
    if :: late != NOBODY -> add_event(late, CALLED) :: else fi;
    atomic { must_call = false; must_admit = false; other = 0; late = NOBODY };
    wake()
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
    :: MESA && is_claimed -> atomic { call_first = call_first || len(entrants) == 0; entrants ! WAITER }
    :: else
    fi
}

inline wait() {
    if :: may_resume = true :: may_resume = false fi;
    atomic { is_queued = true; events[_pid] = 0 };
    entrance_open();
    sleep(TIMED);
    if
    :: !seen ->
       atomic { is_claimed = (events[_pid] & CLAIMED) != 0; events[_pid] = events[_pid] | EXPIRED };
       if :: is_claimed -> sleep(false) :: else -> entrance_pass(); goto inside fi
    :: else
    fi;
    if
    :: seen & FINISHED -> assert(outcome); goto left
    :: seen & GRANTED -> atomic { take_ownership }
    :: else -> pass_queued()
    fi;
inside:
    atomic { is_queued = false; assert(outcome == was_signalled && (outcome || TIMED)) }
}

active [THREADS] proctype thread() {
    byte seen, other, to_wake = NOBODY, late = NOBODY;
    bool must_call, must_admit, is_claimed, has_finished;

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
        assert(!(entrants ?? [eval(_pid)]) && !(arrivals ?? [eval(_pid)]));
        is_freed = is_freed || is_last[_pid]
    }
}
