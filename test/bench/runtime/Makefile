# The contestants. `run` calls this in the output directory, with SOURCE and MONC set.
VPATH = $(SOURCE)
FLAGS = -O2 -g -Wall -Wextra -pthread -DNDEBUG
ABSEIL = $(shell pkg-config --libs absl_synchronization)

harness.o: harness.c subject.h
	$(CC) $(FLAGS) -c $< -o $@

monitors regions: %: %.mc harness.o
	$(MONC) cc $(FLAGS) $^ -o $@
monitors-opaque regions-opaque: %-opaque: %.mc harness.o
	$(MONC) cc $(FLAGS) -DOPAQUE $^ -o $@
mesa-opaque: monitors.mc harness.o
	$(MONC) cc $(FLAGS) -DOPAQUE -DMESA $^ -o $@

pthread: peer_conditions.c harness.o
	$(CC) $(FLAGS) $^ -o $@
pthread-opaque: peer_conditions.c harness.o
	$(CC) $(FLAGS) -DOPAQUE $^ -o $@
sem_t: peer_semaphores.c harness.o
	$(CC) $(FLAGS) $^ -o $@
nsync-conditions nsync-guards: nsync-%: peer_%.c harness.o
	$(CC) $(FLAGS) -DNSYNC $^ -lnsync -o $@
nsync-opaque: peer_conditions.c harness.o
	$(CC) $(FLAGS) -DNSYNC -DOPAQUE $^ -lnsync -o $@
abseil-opaque: peer_conditions.c harness.o
	$(CXX) $(FLAGS) -DABSEIL -DOPAQUE -x c++ $< -x none harness.o $(ABSEIL) -o $@
abseil-conditions abseil-guards: abseil-%: peer_%.c harness.o
	$(CXX) $(FLAGS) -DABSEIL -x c++ $< -x none harness.o $(ABSEIL) -o $@
gnat: peer_ada.adb harness.o
	gnatmake -q -c -O2 -gnatp -gnatn $<
	gnatbind -n peer_ada.ali
	gnatlink peer_ada.ali harness.o -o $@

# These depend on all of monc.
.PHONY: monitors regions monitors-opaque regions-opaque mesa-opaque
