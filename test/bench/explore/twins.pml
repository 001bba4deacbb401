/* The benchmark's programs for Spin, the monitors under mesa. -DNAME selects one.
 * Each stay in a monitor is one atomic step, as an expert would write it. */

#ifdef buffer
byte slot[2], head, count, total, finished;
bool is_asleep[4];
chan not_full = [2] of { byte };
chan not_empty = [2] of { byte };

inline signal(queue) {
    if :: nempty(queue) -> queue ? waiter; is_asleep[waiter] = false; waiter = 0 :: empty(queue) fi
}

active [2] proctype producer() {
    byte item = 1, waiter;
    do
    :: atomic { item <= 2 && !is_asleep[_pid] ->
        if
        :: count == 2 -> not_full ! _pid; is_asleep[_pid] = true
        :: else -> slot[(head + count) % 2] = item; count++; item++; signal(not_empty)
        fi }
    :: item > 2 -> break
    od
}

active [2] proctype consumer() {
    byte taken, sum, waiter;
    do
    :: atomic { taken < 2 && !is_asleep[_pid] ->
        if
        :: count == 0 -> not_empty ! _pid; is_asleep[_pid] = true
        :: else -> sum = sum + slot[head]; head = 1 - head; count--; taken++; signal(not_full)
        fi }
    :: taken == 2 -> break
    od;
    atomic { total = total + sum; finished++; assert(finished < 2 || total == 6) }
}
#endif

#ifdef philosophers
#define CAN_EAT(seat) (!is_eating[((seat) + 4) % 5] && !is_eating[((seat) + 1) % 5])
bool is_eating[5], is_asleep[5];

inline offer_forks(seat) { is_asleep[seat] = is_asleep[seat] && !CAN_EAT(seat) }

active [5] proctype philosopher() {
    do
    :: atomic { !is_asleep[_pid] ->
        if :: CAN_EAT(_pid) -> is_eating[_pid] = true; break :: else -> is_asleep[_pid] = true fi }
    od;
    atomic {
        assert(CAN_EAT(_pid));
        is_eating[_pid] = false;
        offer_forks((_pid + 4) % 5);
        offer_forks((_pid + 1) % 5)
    }
}
#endif

#ifdef peterson
bool wants[2];
byte last, inside;

active [2] proctype competitor() {
    wants[_pid] = true;
    last = _pid;
    !wants[1 - _pid] || last != _pid;
    inside++;
    assert(inside == 1);
    inside--;
    wants[_pid] = false
}
#endif
