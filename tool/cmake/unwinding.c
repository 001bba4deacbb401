/* Links with -fexceptions only if the C compiler has an unwinder for its C library. musl-gcc on
 * a glibc system has none. */
static void (*volatile call)(void);

static void release(const int *held) {
    if (*held) call();
}

int main(void) {
    __attribute__((cleanup(release))) int held = 1;
    call();
    return held;
}
