#include "run/object.h"

#include "run/run.h"
#include "support/numbering.h"
#include "support/system.h"

#include <string.h>

enum { MAX_OBJECTS = 1 << 18 };

static struct object *objects;
static struct numbering numbering;

struct object *objects_begin(void) {
    return objects;
}

struct object *objects_end(void) {
    return objects + numbering.count;
}

void objects_reset(void) {
    if (!objects) objects = reserve(MAX_OBJECTS * sizeof *objects);
    numbering_clear(&numbering);
}

static RARE struct object *find_object(const volatile void *address) {
    bool is_new;
    uint32_t number = numbering_intern(&numbering, (uintptr_t)address, &is_new);
    if (number == MAX_OBJECTS)
        run_give_up("a run used more than %d locks and atomic variables", MAX_OBJECTS);
    struct object *object = &objects[number];
    if (!is_new) return object;
    memset(object, 0, offsetof(struct object, writes));
    object->address = (const void *)address;
    object->last_step = -1;
    object->writes.size = object->uses.size = 0;
    return object;
}

/* One operation asks several times. */
struct object *object_at(const volatile void *address) {
    static struct object *last;
    if (!last || last >= objects_end() || last->address != address) last = find_object(address);
    return last;
}
