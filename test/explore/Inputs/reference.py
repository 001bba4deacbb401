"""The outcomes of a small program, by trying every order of its single operations.

This shares nothing with the explorer. It follows the language's rules to the letter: semaphores
queue their waiters, the releasing thread tests the guards, and a data race is a state in which two
conflicting accesses could both come next.

An operation is a letter and a digit, which selects the object:

  l s a c   load, store, add to, compare and swap an atomic     j  spin until it is not 0
  r w       read, write an ordinary variable                    p  poll it through its monitor
  E X Y     enter, leave, signal and leave                      W Z  wait, with a time limit
  S A N     signal, signal all, count the waiters               G H  await oddness, with a limit
  L U T     lock, unlock, try a mutex                           R Q  take, drop the read-write lock
  C D K     wait on, with a limit, signal (1: broadcast) the POSIX condition
  P V t     take, give, try a unit (1: of the binary semaphore)
  z         wait with a limit, again and again, until the monitor's variable is not 0
  b o       spin until a compare and swap succeeds; store 0
  ?         skip that many operations if the last value seen was 0
"""


class State(dict):
    """Maps names such as ("owner", 0) to numbers or tuples. What is 0 or empty is absent."""

    def __missing__(self, key):
        return () if key[0].endswith("queue") else 0

    def key(self):
        return frozenset(item for item in self.items() if item[1])

    def finish(self, thread, value=None):
        self["next", thread] += 1
        self["phase", thread] = 0
        if value is not None:
            self["last", thread] = int(value)
            self["seen", thread] = (self["seen", thread] * 7 + int(value) + 1) % 100003

    def block(self, thread, queue):
        self[queue] += (thread,)
        self["phase", thread] = "queued"

    def remove(self, queue, thread):
        self[queue] = tuple(other for other in self[queue] if other != thread)


def give_up(state, n):
    urgent, guarded = state["urgent queue", n], state["guard queue", n]
    queue = "urgent queue" if urgent else "guard queue"
    heir = urgent[0] if urgent else guarded[0] if guarded and state["plain", n] % 2 else 0
    state["owner", n] = heir
    if heir:
        state.remove((queue, n), heir)
        state["phase", heir] = "inside"


def signal(state, thread, letter, n, discipline):
    waiting = state["wait queue", n]
    woken = waiting if letter == "A" else waiting[:1]
    state["wait queue", n] = waiting[len(woken):]
    for waiter in woken:
        state["phase", waiter] = "entrant" if discipline == "mesa" else "urgent"
    if discipline == "no_barging":
        state["urgent queue", n] += woken
    if letter == "Y" or (discipline == "hoare" and woken):
        suspended = () if letter == "Y" else (thread,)
        state["urgent queue", n] = woken + suspended + state["urgent queue", n]
        give_up(state, n)
        if suspended:
            state["phase", thread] = "urgent"
            return
    state.finish(thread)


def resume_in_monitor(state, thread, letter, n):
    phase, timed = state["phase", thread], letter in "ZHz"
    if phase == "inside":
        value = True
    elif state["owner", n] or not (phase == "entrant" or (phase == "queued" and timed)):
        return False
    else:
        state["owner", n] = thread
        state.remove(("guard queue" if letter == "H" else "wait queue", n), thread)
        value = state["plain", n] % 2 if letter == "H" else phase == "entrant"
    if letter == "z":
        state["phase", thread] = 0
    else:
        state.finish(thread, value if timed else None)
    return True


def monitor_step(state, thread, letter, n, discipline):
    if state["phase", thread]:
        return resume_in_monitor(state, thread, letter, n)
    value = state["plain", n]
    if letter in "Ep" and (state["owner", n] or (letter == "p" and not value)):
        return False
    if letter in "SAY":
        signal(state, thread, letter, n, discipline)
    elif letter in "WZ" or (letter in "GH" and value % 2 == 0) or (letter == "z" and not value):
        state.block(thread, ("guard queue" if letter in "GH" else "wait queue", n))
        give_up(state, n)
    else:
        if letter == "E":
            state["owner", n] = thread
        if letter == "X":
            give_up(state, n)
        state.finish(thread, {"N": len(state["wait queue", n]), "H": True}.get(letter))
    return True


def memory_step(state, thread, letter, n):
    name = ("plain" if letter in "rw" else "atomic", n)
    old = state[name]
    if letter in "sw" or (letter in "bc" and old == 0):
        state[name] = thread
    if letter == "o":
        state[name] = 0
    state[name] += letter == "a"
    state.finish(thread, {"l": old, "a": old, "r": old, "c": old == 0}.get(letter))
    return {"j": old != 0, "b": old == 0}.get(letter, True)


def semaphore_step(state, thread, letter, n):
    units, queue = state["units", n], state["unit queue", n]
    if state["phase", thread]:
        return False
    if letter == "P" and units == 0:
        state.block(thread, ("unit queue", n))
        return True
    if letter != "V":
        state["units", n] = max(units - 1, 0)
    elif queue:
        state["unit queue", n] = queue[1:]
        state.finish(queue[0])
    else:
        state["units", n] = 1 if n == 1 else units + 1
    state.finish(thread, units > 0 if letter == "t" else None)
    return True


def lock_step(state, thread, letter, n):
    is_free = not state["mutex", n]
    if letter == "R":
        is_free = state["rwlock", 0] == 0 if n else state["rwlock", 0] >= 0
        state["rwlock", 0] += -1 if n else 1
    elif letter == "Q":
        state["rwlock", 0] = max(state["rwlock", 0] - 1, 0)
    elif letter == "U" or is_free:
        state["mutex", n] = 0 if letter == "U" else thread
    state.finish(thread, is_free if letter == "T" else None)
    return is_free or letter not in "LR"


def wake_posix(state, thread, phase):
    state = State(state)
    state.remove(("posix queue", 0), thread)
    state["phase", thread] = phase
    return state


def posix_signal_steps(state, thread, is_broadcast):
    state.finish(thread)
    waiting = state["posix queue", 0]
    if waiting and not is_broadcast:
        return [wake_posix(state, waiter, "woken") for waiter in waiting]
    for waiter in waiting:
        state = wake_posix(state, waiter, "woken")
    return [state]


def posix_wait_steps(state, thread, letter, n):
    phase = state["phase", thread]
    if phase == "queued":
        spurious = wake_posix(state, thread, "woken")
        spurious["spurious", 0] = thread
        return ([] if state["spurious", 0] else [spurious]) + (
            [wake_posix(state, thread, "late")] if letter == "D" else []
        )
    if not phase:
        state["mutex", n] = 0
        state.block(thread, ("posix queue", 0))
    elif state["mutex", n]:
        return []
    else:
        state["mutex", n] = thread
        state.finish(thread, phase == "woken" if letter == "D" else None)
    return [state]


def steps(before, thread, letter, n, discipline):
    state = State(before)
    if letter == "K":
        return posix_signal_steps(state, thread, n)
    if letter in "CD":
        return posix_wait_steps(state, thread, letter, n)
    if letter == "?":
        state["next", thread] += 1 + (0 if state["last", thread] else n)
        return [state]
    for letters, step in ("lsacjrwbo", memory_step), ("PVt", semaphore_step), ("LUTRQ", lock_step):
        if letter in letters:
            return [state] if step(state, thread, letter, n) else []
    return [state] if monitor_step(state, thread, letter, n, discipline) else []


def has_race(pending):
    accesses = [(letter, n) for letter, n in pending.values() if letter in "rw"]
    variables = [n for _, n in accesses]
    return any(letter == "w" and variables.count(n) > 1 for letter, n in accesses)


def describe(state, count):
    values = [state["seen", thread + 1] for thread in range(count)]
    values += [state["atomic", n] for n in range(2)] + [state["plain", n] for n in range(4)]
    return "outcome " + " ".join(map(str, values))


def solve(discipline, scripts):
    """Returns the outcomes of the runs that end, and the failures: "race" and "stuck"."""
    outcomes, failures, known = set(), set(), set()
    work = [State({("units", 0): 1})]
    while work:
        state = work.pop()
        rests = {i + 1: script[2 * state["next", i + 1]:] for i, script in enumerate(scripts)}
        pending = {thread: (rest[0], int(rest[1])) for thread, rest in rests.items() if rest}
        following = [new for thread, operation in pending.items()
                     for new in steps(state, thread, *operation, discipline)]
        if has_race(pending):
            failures.add("race")
        if not pending:
            outcomes.add(describe(state, len(scripts)))
        elif all(new["spurious", 0] != state["spurious", 0] for new in following):
            failures.add("stuck")
        for new in following:
            if new.key() not in known:
                known.add(new.key())
                work.append(new)
    return outcomes, failures
