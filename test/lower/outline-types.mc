// Branches and guards reach locals of every kind of type.
// RUN: %execute %s
#include <assert.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

struct {
    int a;
} unnamed_global = {3};
shared int steps;

static int twice(int x) { return 2 * x; }

static void matrix(int rows, int columns, int given[rows][columns], const char name[]) {
    int copy[rows][columns];
    typedef long line[columns];
    line sums;
    columns = 0;
    parfor (int i = 0; i < rows; i++) {
        line scratch;
        for (size_t j = 0; j < sizeof scratch / sizeof *scratch; j++) copy[i][j] = given[i][j];
        if (i == 0) memset(sums, 0, sizeof sums);
    }
    parbegin {
        printf("%s %d %zu %zu %ld\n", name, copy[1][2], sizeof copy / sizeof(int), sizeof sums / sizeof(long), sums[2]);
    }
}

int main(void) {
    int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
    // CHECK: grid 6 6 3 0
    matrix(2, 3, grid, "grid");

    enum colour { RED = 5, GREEN } colour = GREEN;
    enum { LIMIT = 2 };
    struct point { int x, y[LIMIT]; } point = {1, {2, 3}};
    typedef struct { struct point *to; struct inner { char c; } inner; } link;
    link first = {&point, {'c'}};
    struct { unsigned low : 3; } bits = {5};
    const int fixed[] = {7, 8};
    register int fast = 9;
    static int kept = 10;
    volatile int changing = 11;
    atomic_int counter = 12;
    _Atomic(long) wide = 13;
    int (*function)(int) = twice;
    char *const text = "text";
    __typeof__(unnamed_global) *alias = &unnamed_global;
    extern int abs(int);
    parbegin {
        {
            struct inner other = first.inner;
            // CHECK: 6 5 3 c 5 8 9 10 11 12 13 8 text 3 1 main
            printf("%d %d %d %c %d %d %d %d %d %d %ld %d %s %d %d %s\n", colour, RED, first.to->y[1],
                   other.c, bits.low, fixed[1], fast, kept, changing, atomic_load(&counter), wide,
                   function(4), text, alias->a, abs(-1), __func__);
            region steps do steps++;
        }
        region steps when (steps == point.x && colour == GREEN) { fast++; kept--; }
    }
    // CHECK: 10 9
    printf("%d %d\n", fast, kept);

    int total = 0, x = 1;
    shared int local;
    parfor (int i = 0, j = 10; i < 4; i++, j--) {
        if (i == 2) continue;
        int x = j;
        parbegin {
            region local { local += x; }
            region local { local += i; }
        }
    }
    parbegin {
        { int y = x; int x = y + 1; region local when (local > x) do total = local; }
        (void)(x);
    }
    // CHECK: 30
    printf("%d\n", total);
}
