#include "program/library.h"

#include "support/system.h"

#include <dlfcn.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

/* Each list holds shell patterns, separated by spaces. */

static const char printing[] =
    "printf vprintf fprintf vfprintf dprintf vdprintf puts fputs putc fputc putchar fwrite perror "
    "write warn warnx vwarn vwarnx put*_unlocked fput*_unlocked fwrite_unlocked";

/* These read and write none of the program's memory, or only through its own functions. The buffer
 * of setjmp is of use to one thread alone. All the others need a model. */
static const char memoryless[] =
    "abs labs llabs div ldiv lldiv imaxabs imaxdiv bsearch strerror strsignal "
    "isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace "
    "isupper isxdigit tolower toupper toascii __ctype_* __errno_location ffs ffsl ffsll "
    "hton[ls] ntoh[ls] ldexp* copysign* scalbn* isnan* isinf* __isnan* __isinf* __finite* "
    "__signbit* difftime tzset sysconf __sysconf get_nprocs get_nprocs_conf getpagesize isatty "
    "fileno ferror putc fputc putchar putc_unlocked fputc_unlocked putchar_unlocked "
    "setjmp _setjmp __sigsetjmp longjmp _longjmp siglongjmp __stack_chk_fail pthread_equal "
    "thrd_equal sched_get_priority_m[ai][xn] __libc_current_sigrtm[ai][xn]";

/* The functions of libm that take a pointer or keep state. The floating-point environment is not
 * switched with the threads. */
static const char impure_mathematics[] =
    "fe* frexp* modf* remquo* sincos* *gamma*_r gamma* nan* canonicalize* [gs]etpayload* "
    "totalorder*";

static const char never_run[] =
    "pthread_* thrd_* mtx_* cnd_* sem_* semop semtimedop msgrcv msgsnd mq_* aio_* "
    "readv pread* writev recv* send* accept* connect poll ppoll select pselect epoll_*wait* "
    "getc* fgetc* fgets* fread* getw* fgetw* *wscanf __uflow "
    "flock lockf flockfile ftrylockfile syscall sigwait* sigtimedwait sigsuspend "
    "raise sigqueue kill killpg tgkill alarm ualarm setitimer sigset "
    "timer_* fork vfork _Fork clone daemon exec* fexecve posix_spawn* system popen "
    "wait waitpid waitid wait[34] *context dup2 dup3 close_range closefrom freopen* dlopen "
    "error error_at_line quick_exit GOMP_* __kmpc_* __atomic_* uselocale";

static const struct {
    const char *functions, *note;
} assumptions[] = {
    {"rand random [dlm]rand48", "the program calls rand or its like; only the sequence that "
                                "follows from its seed was tried"},
    {"scanf vscanf fscanf vfscanf getchar getc fgetc fgets fread read getline *getdelim",
     "the program reads standard input; only the given input was tried"},
    {"getenv secure_getenv setlocale",
     "the program reads its environment variables; only their present values were tried"},
    {"sysconf __sysconf get_nprocs* isatty",
     "the program asks about the machine or the terminal; only these were tried"},
    {"signal __sysv_signal sigaction pause", "the program expects signals; none was delivered"}};

static const char compiler_support[] =
    "_init _fini frame_dummy register_tm_clones deregister_tm_clones __do_global_dtors_aux "
    "call_weak_fn atexit at_quick_exit pthread_atfork __pthread_atfork __stack_chk_fail_local "
    "__*[bhsdtx][ifc][234] __fix*[sdt]i __float*[bhsdtx]f __sfp_handle_exceptions "
    "__cpu_indicator_init* _Unwind_Resume __gcc_personality_v0";

const char *library_plain_name(const char *name) {
    return fnmatch("__isoc[0-9][0-9]_*", name, 0) == 0 ? name + strlen("__isoc99_") : name;
}

static bool is_listed(const char *list, const char *name) {
    char pattern[64];
    int length;
    for (name = library_plain_name(name); sscanf(list, "%63s%n", pattern, &length) == 1;
         list += length)
        if (fnmatch(pattern, name, 0) == 0) return true;
    return false;
}

bool library_is_harmless(const char *name, const void *function) {
    Dl_info found;
    if (!dladdr(function, &found)) return false;
    if (strstr(found.dli_fname, "/libm.so")) return !is_listed(impure_mathematics, name);
    if (strstr(found.dli_fname, "/libgcc_s.so")) return library_is_compiler_support(name);
    return strstr(found.dli_fname, "/libc.so") && is_listed(memoryless, name);
}

const char *library_assumption(const char *name) {
    for (size_t i = 0; i < COUNT_OF(assumptions); i++)
        if (is_listed(assumptions[i].functions, name)) return assumptions[i].note;
    return NULL;
}

bool library_must_not_run(const char *name) {
    return is_listed(never_run, name) && !is_listed("getcwd", name);
}

bool library_is_compiler_support(const char *name) {
    return is_listed(compiler_support, name);
}

bool library_prints(const char *name) {
    return is_listed(printing, name);
}

bool library_tries_lock(const char *name) {
    return is_listed("pthread_*_trylock pthread_mutex_timedlock pthread_mutex_clocklock "
                     "mtx_trylock mtx_timedlock sem_trywait sem_timedwait sem_clockwait "
                     "sem_getvalue monc_semaphore_try_P monc_semaphore_P_for",
                     name);
}

bool library_reads_clock(const char *name) {
    return is_listed("time clock clock_gettime gettimeofday timespec_get", name);
}

bool library_takes_deadline(const char *name) {
    return is_listed("*_timed*wait *_timed*lock *_clockwait *_clock*lock", name);
}

bool library_waits_on_condition(const char *name) {
    return is_listed("pthread_cond_*wait cnd_*wait", name);
}
