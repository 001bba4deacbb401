#include "program/symbols.h"

#include "program/image.h"
#include "program/lines.h"
#include "support/numbering.h"
#include "support/system.h"

const char *symbols_place(uintptr_t code) {
    static struct numbering codes;
    static const char **places;
    if (!image_contains(code)) return "";
    bool is_new;
    uint32_t number = numbering_intern(&codes, code, &is_new);
    if (is_new || !places) {
        places = resize(places, codes.count * sizeof *places);
        places[number] = lines_find(code - (uintptr_t)image->base);
    }
    return places[number];
}
