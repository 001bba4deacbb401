/* Requests to Helgrind, which DRD understands too. Without Valgrind's headers there are none. */
#include "sanitizer.h"

bool monc_under_valgrind;

#if __has_include(<valgrind/helgrind.h>)

#include <valgrind/helgrind.h>

/* From <valgrind/drd.h>, whose macros clash with Helgrind's. */
enum {
    DRD_GET_THREAD = VG_USERREQ_TOOL_BASE('D', 'R'),
    DRD_START_SUPPRESSION = DRD_GET_THREAD + 2
};

/* A tool that does not know a request leaves the default answer. Memcheck and the profilers should
 * see the program as it really runs. */
void monc_find_valgrind(void) {
    char probe = 0;
    bool is_drd = VALGRIND_DO_CLIENT_REQUEST_EXPR(0, DRD_GET_THREAD, 0, 0, 0, 0, 0) != 0;
    monc_under_valgrind = is_drd || VALGRIND_HG_GET_ABITS(&probe, NULL, 1) == 1;
}

/* DRD remembers an address after its frame has gone, and objects if a mutex comes to lie there.
 * None has an odd address. */
static const char *key_of(const void *address) {
    return (const char *)address + 1;
}

void monc_valgrind_acquire(const void *address) {
    ANNOTATE_HAPPENS_AFTER(key_of(address));
}

void monc_valgrind_release(const void *address) {
    ANNOTATE_HAPPENS_BEFORE(key_of(address));
}

void monc_valgrind_ignore(const void *address, size_t size) {
    VALGRIND_HG_DISABLE_CHECKING(address, size);
    VALGRIND_DO_CLIENT_REQUEST_STMT(DRD_START_SUPPRESSION, address, size, 0, 0, 0);
}

void monc_valgrind_hush(bool is_hushed) {
    if (is_hushed)
        VALGRIND_DISABLE_ERROR_REPORTING;
    else
        VALGRIND_ENABLE_ERROR_REPORTING;
}

#else

void monc_valgrind_hush(bool is_hushed) {
    (void)is_hushed;
}

void monc_find_valgrind(void) {
}

void monc_valgrind_acquire(const void *address) {
    (void)address;
}

void monc_valgrind_release(const void *address) {
    (void)address;
}

void monc_valgrind_ignore(const void *address, size_t size) {
    (void)address, (void)size;
}

#endif
