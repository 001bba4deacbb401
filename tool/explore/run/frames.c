#include "run/frames.h"

#include "program/facts.h"
#include "program/symbols.h"
#include "program/variables.h"
#include "run/arrays.h"
#include "run/knowledge.h"
#include "run/names.h"
#include "run/narrate.h"
#include "run/races.h"
#include "run/run.h"
#include "support/system.h"

struct live_frame {
    struct frame frame;
    uintptr_t caller;
    struct epoch birth;
    bool has_visits, is_kept, is_private;
};

/* The latest use that one other thread has made of one frame. */
struct visit {
    const struct thread *owner;
    size_t depth;
    struct epoch epoch;
    uintptr_t code, address;
};

static struct stack {
    struct live_frame *frames; /* outermost first */
    size_t depth, capacity;
    bool keeps_next;
} stacks[MAX_THREADS];

static struct visit *visits;
static size_t visit_count, visit_capacity;

void frames_reset(const struct thread *thread) {
    stacks[thread->id].depth = 0;
    stacks[thread->id].keeps_next = false;
    arrays_drop_below(thread, UINTPTR_MAX);
    if (thread->id == 0) visit_count = 0;
}

static _Noreturn void fail_to_outlive(const struct visit *visit) {
    if (!is_narrating()) run_end(ENDING_CRASH);
    run_fail(ENDING_CRASH, "leaves the function that holds %s, which thread %d may still use at %s",
             names_of_address(visit->address), visit->epoch.thread, symbols_place(visit->code));
}

static RARE void end_visits(size_t depth) {
    size_t kept = 0;
    for (size_t i = 0; i < visit_count; i++) {
        if (visits[i].owner != self || visits[i].depth != depth)
            visits[kept++] = visits[i];
        else if (!knowledge_includes(visits[i].epoch))
            fail_to_outlive(&visits[i]);
    }
    visit_count = kept;
}

static void pop(struct stack *stack) {
    if (stack->frames[stack->depth - 1].has_visits) end_visits(stack->depth - 1);
    stack->depth--;
}

static void pop_up_to(struct stack *stack, uintptr_t address) {
    while (stack->depth > 0 && stack->frames[stack->depth - 1].frame.top <= address) pop(stack);
}

void frames_enter(uintptr_t caller) {
    struct stack *stack = &stacks[self->id];
    pop_up_to(stack, machine_frame_top);
    if (stack->depth == stack->capacity) {
        stack->capacity = 2 * stack->capacity + 16;
        stack->frames = resize(stack->frames, stack->capacity * sizeof *stack->frames);
    }
    stack->frames[stack->depth++] = (struct live_frame){
        machine_new_frame(), caller, thread_epoch(self), .is_kept = stack->keeps_next,
        .is_private = races_spare_frames_of(machine_caller(&machine_call))};
    stack->keeps_next = false;
}

void frames_land(void) {
    pop_up_to(&stacks[self->id], (uintptr_t)machine_call.stack_pointer + MACHINE_PUSHED_BY_CALL);
}

void frames_leave(void) {
    struct stack *stack = &stacks[self->id];
    frames_land();
    if (stack->depth > 0 && !stack->frames[stack->depth - 1].is_kept) pop(stack);
}

/* An optimiser may have merged the function's frame with its caller's. */
uintptr_t frames_outlive(uintptr_t pointer) {
    const struct stack *stack = &stacks[self->id];
    if (facts->is_optimised || run->schedule.is_v1 || stack->depth == 0) return pointer;
    const struct live_frame *live = &stack->frames[stack->depth - 1];
    bool is_local = pointer >= (uintptr_t)machine_call.stack_pointer && pointer < live->frame.top;
    return is_local && !live->is_kept ? thread_dead_address(self) : pointer;
}

void frames_leave_all(void) {
    pop_up_to(&stacks[self->id], UINTPTR_MAX);
}

void frames_keep_next(void) {
    stacks[self->id].keeps_next = true;
}

static const struct call *latest_call(const struct thread *thread) {
    return thread == self ? &machine_call : &thread->call;
}

static struct live_frame *find(const struct thread *owner, uintptr_t address) {
    const struct stack *stack = &stacks[owner->id];
    if (address < (uintptr_t)latest_call(owner)->stack_pointer) return NULL;
    for (size_t depth = stack->depth; depth-- > 0;)
        if (address < stack->frames[depth].frame.top) return &stack->frames[depth];
    return NULL;
}

const struct frame *frames_find(const struct thread *owner, uintptr_t address) {
    const struct live_frame *live = find(owner, address);
    return live ? &live->frame : NULL;
}

static void note_visit(const struct thread *owner, struct live_frame *live, uintptr_t address) {
    struct visit visit = {owner, (size_t)(live - stacks[owner->id].frames), thread_epoch(self),
                          machine_caller(&machine_call), address};
    live->has_visits = true;
    for (size_t i = 0; i < visit_count; i++) {
        bool is_same_frame = visits[i].owner == owner && visits[i].depth == visit.depth;
        if (!is_same_frame || visits[i].epoch.thread != self->id) continue;
        visits[i] = visit;
        return;
    }
    if (visit_count == visit_capacity) {
        visit_capacity = 2 * visit_capacity + 16;
        visits = resize(visits, visit_capacity * sizeof *visits);
    }
    visits[visit_count++] = visit;
}

/* An optimiser moves code across the bounds of blocks. */
static RARE void look_up_scope(const struct thread *owner, const struct frame *frame,
                               uintptr_t code, uintptr_t address) {
    struct extent extent;
    if (!facts->is_optimised && variables_find_extent(frame, address, &extent) &&
        variables_is_out_of_scope(&extent, code) && !facts_has_cleanup(variables_name(&extent)))
        run_fail(ENDING_CRASH, "uses %s after thread %d has left the block that declares it",
                 variables_name(&extent), owner->id);
}

/* The answer depends only on where the function is, and on the place in its frame. */
static INLINE void check_scope(const struct thread *owner, const struct live_frame *live,
                               uintptr_t address) {
    static uint64_t passed[1024];
    const struct stack *stack = &stacks[owner->id];
    bool is_innermost = live == &stack->frames[stack->depth - 1];
    uintptr_t code = is_innermost ? machine_caller(latest_call(owner)) : live[1].caller;
    uint64_t depth = live->frame.top - address, key = code ^ depth << 40;
    uint64_t *slot = &passed[(code ^ depth << 2) % COUNT_OF(passed)];
    if (*slot == key) return;
    look_up_scope(owner, &live->frame, code, address);
    *slot = key;
}

static _Noreturn void fail_as_dead(const struct thread *owner) {
    if (owner == self) run_fail(ENDING_CRASH, "uses a variable of a function that has returned");
    run_fail(ENDING_CRASH, "uses a variable of a function that thread %d has left", owner->id);
}

RARE void frames_check_access(const struct thread *owner, uintptr_t address) {
    if (address < (uintptr_t)latest_call(owner)->stack_pointer) fail_as_dead(owner);
    struct live_frame *live = find(owner, address);
    if (owner == self && live && !run->schedule.is_v1) check_scope(owner, live, address);
    if (owner == self) return;
    /* Code that the explorer does not see has frames that it does not know. */
    if (!live && owner->state != THREAD_ENDED) return;
    if (!live || !clock_knows(&self->clock, live->birth)) fail_as_dead(owner);
    check_scope(owner, live, address);
    if (live->is_private) races_note_shared_frame(live->frame.code);
    note_visit(owner, live, address);
}

INLINE bool frames_check_private(uintptr_t address, size_t size) {
    const struct stack *stack = &stacks[self->id];
    if (address < (uintptr_t)machine_call.stack_pointer || stack->depth == 0) return false;
    const struct live_frame *live = &stack->frames[stack->depth - 1];
    if (!live->is_private || address >= live->frame.top || size > live->frame.top - address)
        return false;
    check_scope(self, live, address);
    return true;
}
