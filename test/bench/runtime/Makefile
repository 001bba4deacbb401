# The contestants. `run` calls this in the output directory, with SOURCE and MONC set.
VPATH = $(SOURCE)
FLAGS = -O2 -g -Wall -Wextra -pthread -DNDEBUG
ABSEIL = $(shell pkg-config --libs absl_synchronization)

LISTS = list-hoare list-mesa list-guards list-mesa-unpromised

%.o: %.c subject.h
	$(CC) $(FLAGS) -c $< -o $@
list.o: $(SOURCE)/../../exec/Inputs/list.c
	$(CC) $(FLAGS) -c $< -o $@

monitors regions: %: %.mc harness.o
	$(MONC) cc $(FLAGS) $^ -o $@
list-hoare: FORM = -DHOARE -DPROMISED
list-mesa: FORM = -DMESA -DPROMISED
list-guards: FORM = -DPROMISED
list-mesa-unpromised: FORM = -DMESA
$(LISTS): list_buffer.mc harness.o list.o buffer_only.o
	$(MONC) cc $(FLAGS) $(FORM) $^ -o $@

pthread: peer_conditions.c harness.o
	$(CC) $(FLAGS) $^ -o $@
list-pthread: peer_conditions.c harness.o list.o
	$(CC) $(FLAGS) -DON_LIST $^ -o $@
sem_t: peer_semaphores.c harness.o
	$(CC) $(FLAGS) $^ -o $@
nsync-conditions nsync-guards: nsync-%: peer_%.c harness.o
	$(CC) $(FLAGS) -DNSYNC $^ -lnsync -o $@
list-nsync-conditions list-nsync-guards: list-nsync-%: peer_%.c harness.o list.o
	$(CC) $(FLAGS) -DNSYNC -DON_LIST $^ -lnsync -o $@
abseil-conditions abseil-guards: abseil-%: peer_%.c harness.o
	$(CXX) $(FLAGS) -DABSEIL -x c++ $< -x none harness.o $(ABSEIL) -o $@
list-abseil-conditions list-abseil-guards: list-abseil-%: peer_%.c harness.o list.o
	$(CXX) $(FLAGS) -DABSEIL -DON_LIST -x c++ $< -x none harness.o list.o $(ABSEIL) -o $@
tbb: peer_tbb.cc harness.o buffer_only.o
	$(CXX) $(FLAGS) $^ -ltbb -o $@
go: peer_channel.go
	go build -o $@ $<
gnat: peer_ada.adb harness.o
	gnatmake -q -c -O2 -gnatp -gnatn $<
	gnatbind -n peer_ada.ali
	gnatlink peer_ada.ali harness.o -o $@

# These depend on all of monc.
.PHONY: monitors regions $(LISTS)
