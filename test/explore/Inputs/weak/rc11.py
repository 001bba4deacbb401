"""The outcomes of a litmus program under the axioms of RC11, the repaired memory model of C11.

It shares no method with the explorer: it builds execution graphs, computes their relations, and
keeps those that satisfy the axioms. Release sequences are C11's own, which another thread's store
ends. Ordinary accesses are taken to lie between any two atomic ones, as they do in litmus.c.

Instructions: l load, s store, x exchange, a add 10, c and k strong and weak compare-and-swap
(expecting the last value read), j spin until not 0, f fence, r and w ordinary read and write,
L and U lock and unlock, ? skip the next unless the last value read is this one.
"""

from collections import namedtuple

RELAXED, CONSUME, ACQUIRE, RELEASE, ACQ_REL, SEQ_CST = range(6)
ACQUIRES, RELEASES = {CONSUME, ACQUIRE, ACQ_REL, SEQ_CST}, {RELEASE, ACQ_REL, SEQ_CST}
VARIABLES = 4
MUTEX = VARIABLES
INITIAL = (-1, 0)

# An event is named (thread, index). `source` names the write that it reads, if it reads.
Event = namedtuple("Event", "kind variable order source written", defaults=(None, None))
Thread = namedtuple("Thread", "script last results events")


# A relation is a list of bit sets: bit j of row i says that i is related to j.
def members(bits):
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


def union(*relations):
    rows = list(relations[0])
    for relation in relations[1:]:
        rows = [a | b for a, b in zip(rows, relation)]
    return rows


def chain(first, *rest):
    for relation in rest:
        rows = []
        for row in first:
            reached = 0
            for middle in members(row):
                reached |= relation[middle]
            rows.append(reached)
        first = rows
    return first


def closure(relation):
    for middle in range(len(relation)):
        relation = [row | relation[middle] if row >> middle & 1 else row for row in relation]
    return relation


def is_irreflexive(relation):
    return not any(row >> i & 1 for i, row in enumerate(relation))


class Graph:
    """`stores` gives the names of each variable's writes, in modification order."""

    def __init__(self, threads, stores, is_whole):
        names = [(t, i) for t, thread in enumerate(threads) for i in range(len(thread.events))]
        self.events = events = [threads[t].events[i] for t, i in names]
        number = {name: n for n, name in enumerate(names)}

        def bits(some):
            return sum(1 << number[name] for name in some)

        def after(name, variable):
            return stores[variable][stores[variable].index(name) + 1:]

        self.po = [bits((t, j) for j in range(i + 1, len(threads[t].events))) for t, i in names]
        self.rf = [bits(r for r, e in zip(names, events) if e.source == name) for name in names]
        self.mo = [0 if e.written is None else bits(after(name, e.variable))
                   for name, e in zip(names, events)]
        self.fr = [bits(after(e.source, e.variable)) & ~bits([name]) if e.source else 0
                   for name, e in zip(names, events)]
        self.eco = closure(union(self.rf, self.mo, self.fr))

        # A later store can still end a sequence, so a part of a graph counts only on updates.
        sequences = [0] * len(names)
        for n, (name, event) in enumerate(zip(names, events)):
            if event.written is None:
                continue
            sequences[n] = 1 << n
            for later in after(name, event.variable):
                if not (events[number[later]].source or is_whole and later[0] == name[0]):
                    break
                sequences[n] |= 1 << number[later]

        self.same = self.only(lambda e: True)
        fences = self.only(lambda e: e.kind == "fence")
        sw = chain(self.only(lambda e: e.order in RELEASES),
                   union(self.same, chain(fences, self.po)), sequences, self.rf,
                   union(self.same, chain(self.po, fences)),
                   self.only(lambda e: e.order in ACQUIRES))
        self.hb = closure(union(self.po, sw))

    def only(self, test):
        return [test(event) << n for n, event in enumerate(self.events)]

    def is_coherent(self):
        return is_irreflexive(chain(self.hb, union(self.same, self.eco)))

    def has_seq_cst_order(self):
        events, po, hb = self.events, self.po, self.hb
        same_variable = [sum(1 << n for n, b in enumerate(events) if a.variable == b.variable)
                         if a.kind == "atomic" else 0 for a in events]
        scb = union(po, chain(po, hb, po), [a & b for a, b in zip(hb, same_variable)], self.mo,
                    self.fr)
        sc = self.only(lambda e: e.order == SEQ_CST)
        fences = self.only(lambda e: e.order == SEQ_CST and e.kind == "fence")
        base = chain(union(sc, chain(fences, hb)), scb, union(sc, chain(hb, fences)))
        between_fences = chain(fences, union(hb, chain(hb, self.eco, hb)), fences)
        return is_irreflexive(closure(union(base, between_fences)))

    def has_race(self):
        plain = [(n, e) for n, e in enumerate(self.events) if e.kind in ("r", "w")]
        return any(m < n and a.variable == b.variable and "w" in (a.kind, b.kind)
                   and not (self.hb[m] >> n | self.hb[n] >> m) & 1
                   for m, a in plain for n, b in plain)


def value_of(threads, name):
    return 0 if name == INITIAL else threads[name[0]].events[name[1]].written


def readings(kind, order, value, failure, last, found):
    """Each (order, value written, result) that a reading instruction can have on finding that."""
    if kind == "l" or kind == "j" and found != 0:
        yield order, None, found
    if kind in "xa":
        yield order, value if kind == "x" else found + 10, found
    if kind in "ck" and found == last:
        yield order, value, -1
    if kind == "k" or kind == "c" and found != last:
        yield failure, None, found
    if kind == "L" and found == 0:
        yield ACQUIRE, 1, None


def extensions(threads, stores, t):
    """The graphs with one more event of thread t. Reading only writes that are already there keeps
    po and rf free of cycles, and an update stays next to the write that it reads."""
    thread = threads[t]
    kind, (variable, order, value, failure) = thread.script[0], map(int, thread.script[1:5])
    if kind in "LU":
        variable, order, value = MUTEX, RELEASE, 0
    writes = stores[variable]

    def has_room(place):
        return place == len(writes) or not threads[writes[place][0]].events[writes[place][1]].source

    def extended(event, place=None, result=None):
        script, last = thread.script[5:], thread.last if result is None else result
        while script.startswith("?"):
            script = script[5:] if last == int(script[3]) else script[10:]
        new = Thread(script, last, thread.results + (() if result is None else (result,)),
                     thread.events + (event,))
        longer = writes if place is None else (
            writes[:place] + ((t, len(thread.events)),) + writes[place:])
        return (threads[:t] + (new,) + threads[t + 1:],
                stores[:variable] + (longer,) + stores[variable + 1:])

    if kind in "rwf":
        yield extended(Event("fence", None, order) if kind == "f" else Event(kind, variable, None))
        return
    for place, source in enumerate(writes, 1):
        if kind in "sU" and has_room(place):
            yield extended(Event("atomic", variable, order, None, value), place)
        for used, written, result in readings(kind, order, value, failure, thread.last,
                                              value_of(threads, source)):
            if written is None or has_room(place):
                yield extended(Event("atomic", variable, used, source, written),
                               None if written is None else place, result)


def solve(scripts):
    """Returns the set of outcomes, and whether some execution has a data race."""
    start = tuple(Thread(script, 0, (), ()) for script in scripts), ((INITIAL,),) * (VARIABLES + 1)
    seen, pending, outcomes, has_race = {start}, [start], set(), False
    while pending:
        threads, stores = pending.pop()
        running = [t for t, thread in enumerate(threads) if thread.script]
        graph = Graph(threads, stores, not running)
        if not graph.is_coherent():
            continue
        if not running and graph.has_seq_cst_order():
            has_race |= graph.has_race()
            words = [str(word) for thread in threads for word in (*thread.results, "|")]
            words += [str(value_of(threads, writes[-1])) for writes in stores[:VARIABLES]]
            outcomes.add(" ".join(["outcome", *words]))
        # An event that reads nothing can be added at once, whatever the others do.
        for t in [t for t in running if threads[t].script[0] in "sUfrw"][:1] or running:
            new = set(extensions(threads, stores, t)) - seen
            seen |= new
            pending += new
    return outcomes, has_race
