#include "lower/agreement.h"

const char *visibility_text(struct lowering *lowering, const char *kind) {
    return kind ? FORMAT(lowering, "MONC_VISIBILITY(%s)", kind) : "MONC_AS_USUAL";
}

/* Its own discipline, and then the other two. */
static const char *disciplines_text(struct lowering *lowering, enum discipline own) {
    const char *text = discipline_name(own);
    for (enum discipline other = DISCIPLINE_HOARE; other <= DISCIPLINE_MESA; other++)
        if (other != own) text = with_comma(lowering, text, discipline_name(other));
    return text;
}

void put_agreement(struct lowering *lowering, const void *subject, const struct token *at) {
    const struct agreement *agreement = plan_of_agreement(lowering->plan, subject);
    if (!agreement) return;
    const char *name = agreement->name, *reach = visibility_text(lowering, agreement->visibility);
    const char *same_lowering = FORMAT(
        lowering, "MONC_SAME_LOWERING(%s, %s, %s);", name,
        lowering->options.textbook ? "textbook, not_textbook" : "not_textbook, textbook", reach);
    if (agreement->is_in_function)
        declare_ahead(lowering, at, same_lowering);
    else
        put_line(lowering, at, 0, "%s", same_lowering);
    if (!agreement->monitor) return;
    enum discipline own = agreement->monitor->discipline;
    put_line(lowering, at, 0, "MONC_SAME_DISCIPLINE(%s, %s, %s);", name,
             disciplines_text(lowering, own), reach);
    if (agreement->covers_size)
        put_line(lowering, at, 0, "MONC_SAME_SIZE(%s, %s);", name, discipline_name(own));
}
