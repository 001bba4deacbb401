#include "lower/stay.h"

#include "lower/names.h"

static const char *stay_name(struct lowering *lowering, const struct body_plan *body) {
    return numbered_by_depth(lowering, "monc_inside", body ? body->depth : 1);
}

const char *fields_text(struct lowering *lowering, uint32_t fields) {
    return fields == ALL_FIELDS ? "MONC_ALL_FIELDS" : FORMAT(lowering, "0x%X", (unsigned)fields);
}

void put_entering(struct lowering *lowering, const struct token *at, const struct body_plan *body,
                  const char *lock, const char *site_text) {
    runtime(lowering, "monc_begin_stay");
    runtime(lowering, "monc_leave_at_exit");
    if (!body || body->written == ALL_FIELDS)
        put_line(lowering, at, 1, "MONC_ENTER_UNTIL_EXIT(%s, %s, %s);", stay_name(lowering, body),
                 lock, site_text);
    else
        put_line(lowering, at, 1, "MONC_ENTER_TO_WRITE(%s, %s, %s, %s);", stay_name(lowering, body),
                 lock, fields_text(lowering, body->written), site_text);
}

void put_entering_until_unwound(struct lowering *lowering, const struct token *at,
                                const struct body_plan *body, const char *lock,
                                const char *site_text) {
    runtime(lowering, "monc_begin_stay");
    runtime(lowering, "monc_leave_if_unwound");
    put_line(lowering, at, 1, "MONC_ENTER_UNTIL_UNWOUND(%s, %s, %s, %s);",
             stay_name(lowering, body), lock,
             fields_text(lowering, body ? body->written : ALL_FIELDS), site_text);
}

void put_leaving(struct lowering *lowering, const struct token *at, unsigned depth) {
    put_line(lowering, at, depth, "%s(&%s);", runtime(lowering, "monc_leave_at_exit"),
             stay_name(lowering, NULL));
}

const char *ending_stay(struct lowering *lowering, const struct body_plan *body) {
    return FORMAT(lowering, "monc_end_stay(&%s)", stay_name(lowering, body));
}
