/* A car park with N places, a narrow way in and a narrow way out.
 *
 * A counting semaphore holds the places. A car takes its place before it drives into the gate:
 * the other way round, it would block the gate while it waits. */
#include <assert.h>
#include <monc/semaphore.h>
#include <stdio.h>

enum { PLACES = 2, CARS = 3 };

static semaphore places = PLACES;
static binary_semaphore way_in = 1, way_out = 1;
static int arrivals, departures; /* Each gate protects its own counter. */
shared int parked;

static void visit(void) {
    P(places);
    P(way_in);
    arrivals++;
    V(way_in);

    region parked {
        parked++;
        assert(parked <= PLACES);
    }
    region parked do parked--;

    P(way_out);
    departures++;
    V(way_out);
    V(places);
}

int main(void) {
    parfor (int car = 0; car < CARS; car++) visit();
    printf("%d in, %d out\n", arrivals, departures);
    assert(arrivals == CARS && departures == CARS);
}
