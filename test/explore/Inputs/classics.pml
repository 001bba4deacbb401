/* Promela twins of programs in examples/broken. -DNAME selects one, and -DFIXED its fix.
 * A spin loop is a blocking statement here, so a livelock shows as an invalid end state. */

#if defined(test_then_set) || defined(flags_set_first) || defined(alternation)
bool is_taken, wants[2];
byte turn, occupants;

inline compete(me) {
#if defined(test_then_set) && defined(FIXED)
    atomic { !is_taken -> is_taken = true };
#elif defined(test_then_set)
    !is_taken;
    is_taken = true;
#elif defined(FIXED)
    wants[me] = true;
    turn = 1 - me;
    !wants[1 - me] || turn == me;
#elif defined(flags_set_first)
    wants[me] = true;
    !wants[1 - me];
#else
    turn == me;
#endif
    occupants++;
    assert(occupants == 1);
    occupants--;
#if defined(alternation) && !defined(FIXED)
    turn = 1 - me;
#endif
    is_taken = false;
    wants[me] = false
}

active [2] proctype competitor() {
    compete(_pid);
#ifdef alternation
    if :: _pid == 1 -> compete(_pid) :: else fi
#endif
}
#endif

#ifdef left_fork
byte forks[5] = 1;

active [5] proctype philosopher() {
    byte first = _pid, second = (_pid + 1) % 5;
#ifdef FIXED
    if :: _pid == 0 -> first = 1; second = 0 :: else fi;
#endif
    atomic { forks[first] > 0 -> forks[first]-- };
    atomic { forks[second] > 0 -> forks[second]-- };
    forks[second]++;
    forks[first]++
}
#endif

#ifdef if_wait
bool is_held, is_woken[2];
byte count;
chan not_empty = [2] of { byte };

inline enter() { atomic { !is_held -> is_held = true } }

active [2] proctype worker() {
    enter();
    do
    :: count == 0 ->
        not_empty ! _pid;
        is_held = false;
        is_woken[_pid] -> is_woken[_pid] = false;
        enter();
#ifndef FIXED
        break
#endif
    :: else -> break
    od;
    assert(count > 0);
    count--;
    is_held = false
}

active proctype boss() {
    byte job, waiter;
    for (job : 1 .. 2) {
        enter();
        count++;
        if :: nempty(not_empty) -> not_empty ? waiter; is_woken[waiter] = true :: empty(not_empty) fi;
        is_held = false
    }
}
#endif
