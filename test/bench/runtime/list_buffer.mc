/* A bounded queue on a list whose code is in another file. -DHOARE waits in helpers, -DMESA in
 * loops, and neither by guards. */
#include "../../exec/Inputs/list.h"
#include "subject.h"

#ifdef PROMISED
#pragma monc any_thread(list_push, list_pop)
#endif

static monitor Queue {
    struct list list;
    int size, count;

    entry void resize(int slots) { size = slots; }
#if defined HOARE
    condition not_full, not_empty;
    void until_room(void) { if (count == size) not_full.wait(); }
    void until_item(void) { if (count == 0) not_empty.wait(); }
    entry void put(int item) {
        until_room();
        list_push(&list, item);
        count++;
        not_empty.signal();
    }
    entry int get(void) {
        until_item();
        int item = (int)list_pop(&list);
        count--;
        not_full.signal();
        return item;
    }
#elif defined MESA
    discipline mesa;
    condition not_full, not_empty;
    entry void put(int item) {
        while (count == size) not_full.wait();
        list_push(&list, item);
        count++;
        not_empty.signal();
    }
    entry int get(void) {
        while (count == 0) not_empty.wait();
        count--;
        not_full.signal();
        return (int)list_pop(&list);
    }
#else
    entry void put(int item) when (count < size) {
        list_push(&list, item);
        count++;
    }
    entry int get(void) when (count > 0) {
        count--;
        return (int)list_pop(&list);
    }
#endif
}

void set_up(int slots, int threads) {
    (void)threads;
    Queue.resize(slots);
}

void buffer_put(int item) { Queue.put(item); }
int buffer_get(void) { return Queue.get(); }
