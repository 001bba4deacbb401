"""A sequential model of who gets a monitor next. A call is a generator that yields where it gives
the monitor up."""

import bisect

from programs import CONDITIONS, EVENT, ID_UNIT, VARIABLES


class Condition(list):
    """(rank, call) pairs, the first to be woken first."""

    def empty(self):
        return not self

    def waiting(self):
        return len(self)


class Return(Exception):
    pass


class Call:
    def __init__(self, run, identity, body, argument):
        self.run = run
        self.locals = {"id": identity, "arg": argument, "local": argument}
        self.steps = self.function([("record", 0)] + body)

    def value(self, expression, **more):
        return eval(expression, dict(self.run.state, **self.locals, **more))

    def function(self, body):
        try:
            yield from self.block(body)
        except Return:
            pass

    def block(self, statements):
        for statement in statements:
            yield from self.statement(statement)

    def record(self, point):
        self.run.trace.append(self.value(EVENT, point=point))

    def statement(self, statement):
        run = self.run
        match statement:
            case ("set", name, value):
                (run.state if name in VARIABLES else self.locals)[name] = self.value(value)
            case ("record", point):
                self.record(point)
            case ("wait", condition, rank, _, point):
                place = (self.value(rank), self)
                bisect.insort_right(run.state[condition], place, key=lambda pair: pair[0])
                yield
                self.record(point)
            case ("await", guard, _, point):
                if not self.value(guard):
                    run.guarded.append((guard, self))
                    yield
                self.record(point)
            case ("signal", condition):
                yield from self.signal(run.state[condition], 1)
            case ("signal_all", condition):
                yield from self.signal(run.state[condition], None)
            case ("if", test, body) if self.value(test):
                yield from self.block(body)
            case ("while", test, body):
                while self.value(test):
                    yield from self.block(body)
            case ("call",):
                yield from self.function(run.monitor.helper)
            case ("return",):
                raise Return

    def signal(self, queue, count):
        run, woken = self.run, [call for _, call in queue[:count]]
        del queue[:count]
        if run.monitor.discipline == "mesa":
            run.competing += woken
        elif run.monitor.discipline == "no_barging":
            run.urgent += woken
        elif woken:
            run.urgent[:0] = woken + [self]
            yield


class Run:
    """Plays one script. Where any entrant may be next, it follows the observed trace."""

    def __init__(self, monitor, script, observed):
        self.monitor, self.observed = monitor, observed
        self.state = {name: 0 for name in VARIABLES} | {name: Condition() for name in CONDITIONS}
        self.state["total"] = lambda: sum(self.state[name] for name in VARIABLES)
        self.state["opaque"] = lambda value: value
        self.to_come = [Call(self, identity, monitor.entries[entry], argument)
                        for identity, (entry, argument) in enumerate(script)]
        self.urgent, self.guarded, self.competing = [], [], []
        self.trace, self.results = [], [-1] * len(script)
        while call := self.successor():
            if next(call.steps, "returned"):
                self.results[call.locals["id"]] = call.locals["local"]

    def successor(self):
        if self.urgent:
            return self.urgent.pop(0)
        for index, (guard, call) in enumerate(self.guarded):
            if call.value(guard):
                return self.guarded.pop(index)[1]
        return self.entrant()

    def entrant(self):
        seen = [event // ID_UNIT for event in self.observed[len(self.trace):][:1]]
        for index, call in enumerate(self.competing):
            if call.locals["id"] in seen or not seen:
                return self.competing.pop(index)
        return self.to_come.pop(0) if self.to_come else None
