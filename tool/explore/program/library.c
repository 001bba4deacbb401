#include "program/library.h"

#include <dlfcn.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

/* Each list holds shell patterns, separated by spaces. */

static const char printing[] =
    "printf vprintf fprintf vfprintf puts fputs putc fputc putchar fwrite perror write warn warnx "
    "put*_unlocked fput*_unlocked fwrite_unlocked";

static const char harmless[] =
    "abs labs llabs div ldiv lldiv imaxabs ato[ifl] atoll strto[dfl] strtold strtoll strtoul "
    "strtoull strto[iu]max sscanf vsscanf bsearch qsort qsort_r "
    "memchr memrchr memmem strchr strrchr strchrnul strstr strcasestr strspn strcspn strpbrk "
    "strcasecmp strncasecmp strcoll strtok_r strsep strerror strerror_r __xpg_strerror_r "
    "strsignal basename __xpg_basename dirname isalnum isalpha isascii isblank iscntrl isdigit "
    "isgraph islower isprint ispunct isspace isupper isxdigit tolower toupper __ctype_* "
    "__errno_location ffs ffsl ffsll hton[ls] ntoh[ls] ldexp* frexp* modf* copysign* scalbn* "
    "isnan* isinf* __isnan* __isinf* __finite* __signbit* difftime gmtime_r localtime_r mktime "
    "timegm strftime asctime_r ctime_r getenv setlocale getopt getopt_long __posix_getopt sysconf "
    "get_nprocs getpagesize isatty fileno ferror sigemptyset sigfillset sigaddset sigdelset "
    "sigismember setjmp _setjmp __sigsetjmp longjmp _longjmp siglongjmp __stack_chk_fail "
    "pthread_equal thrd_equal pthread_attr_* pthread_mutexattr_init pthread_mutexattr_destroy "
    "pthread_mutexattr_[gs]ettype pthread_mutexattr_[gs]etpshared pthread_mutexattr_[gs]etprotocol "
    "pthread_condattr_* pthread_rwlockattr_init pthread_rwlockattr_destroy pthread_barrierattr_*";

static const char never_run[] =
    "pthread_* thrd_* mtx_* cnd_* sem_* semop semtimedop msgrcv msgsnd mq_* aio_* "
    "read readv pread* writev recv* send* accept* connect poll ppoll select pselect epoll_*wait* "
    "scanf vscanf fscanf vfscanf getc* fgetc* fgets* getline getdelim __getdelim fread* __uflow "
    "flock lockf flockfile ftrylockfile syscall pause sigwait* sigtimedwait sigsuspend "
    "signal __sysv_signal sigaction sigaltstack sigprocmask kill killpg alarm ualarm setitimer "
    "timer_* fork vfork _Fork clone daemon exec* fexecve posix_spawn* system popen "
    "wait waitpid waitid wait[34] *context dup2 dup3 close_range closefrom freopen* dlopen "
    "err errx verr verrx error error_at_line quick_exit GOMP_* __kmpc_* __atomic_*";

static const char compiler_support[] =
    "_init _fini frame_dummy register_tm_clones deregister_tm_clones __do_global_dtors_aux "
    "call_weak_fn atexit at_quick_exit pthread_atfork __pthread_atfork __stack_chk_fail_local "
    "__*[sdtxh][ifc][234] __fix* __float* __sfp_handle_exceptions __cpu_indicator_init*";

static bool is_listed(const char *list, const char *name) {
    char pattern[64];
    int length;
    /* glibc gives scanf and strtol other names under some standards. */
    if (fnmatch("__isoc[0-9][0-9]_*", name, 0) == 0) name += strlen("__isoc99_");
    for (; sscanf(list, "%63s%n", pattern, &length) == 1; list += length)
        if (fnmatch(pattern, name, 0) == 0) return true;
    return false;
}

/* The floating-point environment is not switched with the threads. */
static bool is_mathematical(const char *name, const void *function) {
    Dl_info found;
    return dladdr(function, &found) && strstr(found.dli_fname, "/libm.so") &&
           !is_listed("fe*", name);
}

bool library_is_harmless(const char *name, const void *function) {
    return is_listed(harmless, name) || library_prints(name) || is_mathematical(name, function);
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
