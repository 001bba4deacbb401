/* Twins of policies.mc, chosen by the value of `policy`. One thread is watched, and a weakly fair
 * cycle in which it makes no progress is starvation. A monitor's entry is one atomic step, in which
 * the signaller also does the work of those whom it wakes. */
mtype = { readers_first, playground, fair_playground, test_and_set, dekker, peterson, philosophers,
          weak_semaphore, weak_for_two, strong_semaphore };
mtype policy;
byte count, watched;
bool is_blocked[5], is_held, wants[2], eats[5], turn;
byte playing[2], waiting[2], readers, queue[3], length;

#define is_queued_for_unit (policy == weak_semaphore || policy == weak_for_two || policy == strong_semaphore)
#define can_eat(seat) (!eats[(seat + 1) % 5] && !eats[(seat + 4) % 5])

inline offer(seat) {
    if
    :: is_blocked[seat] && can_eat(seat) -> eats[seat] = true; is_blocked[seat] = false
    :: else
    fi
}

inline admit(child) {
    if
    :: is_blocked[child] -> waiting[child / 2]--; playing[child / 2]++; is_blocked[child] = false
    :: else
    fi
}

inline play(kind) {
    atomic {
        if
        :: playing[1 - kind] > 0 || (policy == fair_playground && waiting[1 - kind] > 0) ->
            waiting[kind]++; is_blocked[me] = true
        :: else -> playing[kind]++
        fi
    }
    !is_blocked[me];
    atomic {
        playing[kind]--;
        if
        :: playing[kind] == 0 -> admit((2 - 2 * kind)); admit((3 - 2 * kind))
        :: else
        fi
    }
}

inline use_unit() {
    atomic {
        if
        :: is_held -> queue[length] = me; length++; is_blocked[me] = true
        :: else -> is_held = true
        fi
    }
    !is_blocked[me];
    atomic {
        if
        :: length == 0 -> is_held = false
        :: length > 0 && policy != strong_semaphore -> length--; is_blocked[queue[length]] = false
        :: length > 0 && policy == strong_semaphore ->
            length--; is_blocked[queue[0]] = false; queue[0] = queue[1]
        fi
    }
}

inline read_or_write() {
    if
    :: me == 2 ->
        atomic { is_blocked[2] = readers > 0; is_held = readers == 0 }
        !is_blocked[2];
        is_held = false
    :: else ->
        readers++;
        !is_held;
        atomic {
            readers--;
            if
            :: readers == 0 && is_blocked[2] -> is_held = true; is_blocked[2] = false
            :: else
            fi
        }
    fi
}

inline dekker_round() {
    wants[me] = true;
    do
    :: wants[1 - me] ->
        if
        :: turn != me ->
            wants[me] = false;
            do :: turn != me :: else -> break od;
            wants[me] = true
        :: else
        fi
    :: else -> break
    od;
    turn = 1 - me;
    wants[me] = false
}

inline peterson_round() {
    wants[me] = true;
    turn = 1 - me;
    do
    :: wants[1 - me] -> if :: turn == me -> break :: else fi
    :: else -> break
    od;
    wants[me] = false
}

proctype thread(byte me) {
    bool was_held;
    do
    ::  if
        :: policy == readers_first -> read_or_write()
        :: policy == playground || policy == fair_playground -> play((me / 2))
        :: policy == dekker -> dekker_round()
        :: policy == peterson -> peterson_round()
        :: is_queued_for_unit -> use_unit()
        :: policy == test_and_set ->
            do
            :: atomic { was_held = is_held; is_held = true };
               if :: !was_held -> break :: else fi
            od;
            is_held = false
        :: policy == philosophers ->
            atomic { eats[me] = can_eat(me); is_blocked[me] = !eats[me] }
            !is_blocked[me];
            atomic { eats[me] = false; offer((me + 4) % 5); offer((me + 1) % 5) }
        fi;
        if
        :: me == watched -> progress: skip
        :: else
        fi
    od
}

init {
    byte me;
    atomic {
        policy = POLICY;
        count = THREADS;
        do :: watched < count - 1 -> watched++ :: break od;
        for (me : 0 .. count - 1) { run thread(me) }
    }
}
