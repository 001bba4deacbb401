#include "calls.mh"

int count_call(void) {
    region calls { return ++calls; }
}
