#include "run/object.h"

#include "run/run.h"
#include "support/numbering.h"
#include "support/system.h"

#include <string.h>

enum { MAX_OBJECTS = 1 << 18 };

Object *objects;
int object_count;
static Numbering numbering;

void objects_reset(void) {
    if (!objects) objects = reserve(MAX_OBJECTS * sizeof *objects);
    numbering_clear(&numbering);
    object_count = 0;
}

Object *object_at(const volatile void *address) {
    bool is_new;
    uint32_t number = numbering_intern(&numbering, (uintptr_t)address, &is_new);
    if (number == MAX_OBJECTS)
        run_give_up("a run used more than %d locks and atomic variables", MAX_OBJECTS);
    Object *object = &objects[number];
    if (!is_new) return object;
    memset(object, 0, offsetof(Object, writes));
    object->address = (const void *)address;
    object->last_step = -1;
    object->writes.size = object->uses.size = 0;
    object_count++;
    return object;
}
