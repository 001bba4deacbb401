// RUN: %verify %s
#include <stddef.h>
#include <string.h>
#include <sys/queue.h>
struct item { TAILQ_ENTRY(item) link; };
struct view { int *data; int length; };
monitor type Cell { entry void touch(void) {} }
int *kept;
struct view *published;
void keep(int *p) { kept = p; } // note: it is stored here
int *same(int *p) { return p; }
int read_only(const int *p) { return *p; }

monitor M {
    int n, slot[4], *cursor;
    char name[8];
    const char label[4] = "abc";
    Cell cell;
    TAILQ_HEAD(, item) items;
    int *at(int i) { return &slot[i]; } // note: the address is taken here
    void remember(int *p) { cursor = p; }
    entry int *a(void) { return &n; } // warning: a pointer into 'n' is returned
    entry int *b(int i) { int *p = slot + i; return p; } // warning: 'slot' is returned
    entry int *c(void) { return at(1); } // warning: is returned
    entry char *d(void) { return strchr(name, 'a'); } // warning: [-Wmonc-escape]
    entry void e(void) { kept = same(&n); } // warning: is stored in 'kept'
    entry void f(int **out) { *out = &n; } // warning: is stored in '*out'
    entry void g(void) { keep(&n); } // warning: is kept by 'keep'
    entry struct view h(void) { struct view v = {slot, 4}; return v; } // warning: is returned
    entry void i(void) { published->data = slot; } // warning: is stored in 'published->data'

    entry int value(void) { int *p = &n; return *p + *at(0) + read_only(slot); }
    entry int length(void) { struct view v = {slot, 4}; return v.length; }
    entry long offset(void) { return cursor - slot; }
    entry void own(void) { cursor = slot; remember(&n); }
    entry char *copy(void) { char *p = name; p = strdup(p); return p; }
    entry char *copy_out(char *out) { return strcpy(out, name); }
    entry const char *constant(void) { return label; }
    entry Cell *has_own_lock(void) { return &cell; }
    entry void link(struct item *item) { TAILQ_INSERT_HEAD(&items, item, link); }
}

shared struct { int count, *mark; } s;
int *returned(void) { region s { return &count; } } // warning: outside the region on 's'
int used_after(void) {
    int *p;
    region s { p = &count; *p = 1; } // warning: is stored in 'p'
    return *p;
}
void used_within(void) {
    int *p;
    region s { p = &count; *p = 1; mark = &count; }
    region s { p = &count; read_only(p); }
}
