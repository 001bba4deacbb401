/* A boss and a pool of workers.
 *
 * The boss posts jobs, and whichever worker is free takes the next. Closing the board is part of
 * the workers' guard, so they finish what is posted and then stop. Here they count primes. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { WORKERS = 2, JOBS = 4, JOB_SIZE = 250 };

monitor Board {
    int job;
    bool is_posted, is_closed;

    entry void post(int first) when (!is_posted) {
        job = first;
        is_posted = true;
    }

    entry void close(void) {
        is_closed = true;
    }

    /* Returns false when there will be no more work. */
    entry bool take(int *first) when (is_posted || is_closed) {
        if (!is_posted) return false;
        *first = job;
        is_posted = false;
        return true;
    }
}

shared int primes;

static bool is_prime(int n) {
    for (int divisor = 2; divisor * divisor <= n; divisor++)
        if (n % divisor == 0) return false;
    return n >= 2;
}

static void work(void) {
    int first, found = 0;
    while (Board.take(&first))
        for (int n = first; n < first + JOB_SIZE; n++) found += is_prime(n);
    region primes do primes += found;
}

int main(void) {
    parbegin {
        {
            for (int i = 0; i < JOBS; i++) Board.post(i * JOB_SIZE);
            Board.close();
        }
        parfor (int k = 0; k < WORKERS; k++) work();
    }
    region primes {
        printf("%d primes below %d\n", primes, JOBS * JOB_SIZE);
        assert(primes == 168);
    }
}
