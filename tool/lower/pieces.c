#include "lower/pieces.h"

#include "lower/names.h"
#include "lower/proxy.h"
#include "lower/region.h"
#include "lower/surroundings.h"
#include "lower/types.h"

#include <assert.h>
#include <string.h>

static const struct capture *capture_of(const struct lowering *lowering, const void *subject) {
    return lowering->pen.piece ? table_get_at(&lowering->pen.piece->by_subject, subject) : NULL;
}

bool is_reached_by_pointer(const struct lowering *lowering, const struct symbol *symbol) {
    const struct capture *capture = capture_of(lowering, symbol);
    return capture && (capture->kind == CAPTURE_VARIABLE || capture->kind == CAPTURE_TYPE_ONLY);
}

bool is_in_frame(const struct lowering *lowering, const struct symbol *symbol) {
    return lowering->pen.proxy && is_resident(lowering->plan, symbol);
}

const char *variable_name(struct lowering *lowering, const struct symbol *symbol) {
    if (is_in_frame(lowering, symbol)) return field_of(lowering, symbol);
    if (is_lifted(lowering->plan, symbol)) return lifted_name(lowering, symbol);
    return is_reached_by_pointer(lowering, symbol) ? FORMAT(lowering, "(*%s)", symbol->name)
                                                   : symbol->name;
}

const char *lock_address(struct lowering *lowering, const struct symbol *variable) {
    const struct capture *capture = capture_of(lowering, variable);
    return FORMAT(lowering, "%s%s", capture && capture->lock ? "" : "&",
                  lock_name(lowering, variable));
}

/* ---- Where the piece stood ---- */

static bool is_qualified(const struct type *type) {
    const struct type *element = type_element(type);
    return type->is_const || type->is_volatile || element->is_const || element->is_volatile ||
           element->is_atomic || strstr(type->spelling, "restrict");
}

static const char *as_slot(struct lowering *lowering, const char *address,
                           const struct type *type) {
    return is_qualified(type) ? FORMAT(lowering, "MONC_ADDRESS(%s)", address) : address;
}

/* The C compiler confirms what only libclang has said about the type. */
static const char *confirmed(struct lowering *lowering, const struct restatement *restatement,
                             const char *address) {
    const char *variable = variable_name(lowering, restatement->symbol);
    const char *truth = restatement->declarator
                            ? FORMAT(lowering, "sizeof %s == %lld * sizeof %s[0]", variable,
                                     restatement->type->length, variable)
                            : FORMAT(lowering, "__builtin_types_compatible_p(__typeof__(%s), %s)",
                                     variable, declare(lowering, restatement, "", AS_IT_WAS));
    return FORMAT(lowering, "MONC_IF_UNCHANGED(%s, %s, %s)", truth,
                  quoted(lowering->arena, restatement->symbol->name), address);
}

static const char *variable_slot(struct lowering *lowering, const struct capture *capture) {
    const struct symbol *variable = capture->symbol;
    const char *address = is_reached_by_pointer(lowering, variable)
                              ? variable->name
                              : FORMAT(lowering, "&%s", variable_name(lowering, variable));
    address = as_slot(lowering, address, variable->type);
    return capture->restatement->is_asserted ? confirmed(lowering, capture->restatement, address)
                                             : address;
}

static const char *length_slot(struct lowering *lowering, const struct slot *slot) {
    const struct symbol *symbol = slot->capture->symbol;
    const char *name = symbol->kind == SYMBOL_TYPEDEF ? FORMAT(lowering, "*(%s *)0", symbol->name)
                                                      : variable_name(lowering, symbol);
    return FORMAT(lowering, "MONC_LENGTH(%s)", dereferenced(lowering, name, slot->length->depth));
}

const char *slot_value(struct lowering *lowering, const struct slot *slot) {
    const struct capture *capture = slot->capture;
    if (slot->length) return length_slot(lowering, slot);
    switch (capture->kind) {
    case CAPTURE_SELF: return instance_name(lowering, lowering->function->monitor);
    case CAPTURE_LOCK: return lock_address(lowering, capture->symbol);
    case CAPTURE_OBJECT:
        return as_slot(lowering, object_pointer(lowering, capture->region),
                       node_child(capture->region->node, 0)->type);
    default: assert(capture->kind == CAPTURE_VARIABLE); return variable_slot(lowering, capture);
    }
}

const char *slots_array(struct lowering *lowering, const struct piece *piece) {
    struct buffer list = {.arena = lowering->arena};
    EACH (slot, piece->slots)
        buffer_format(&list, "%s%s", list.length ? ", " : "", slot_value(lowering, slot));
    return list.length ? FORMAT(lowering, "MONC_ARRAY(void *){%s}", list.bytes) : "0";
}

const char *mentions(struct lowering *lowering, const struct piece *piece) {
    struct buffer list = {.arena = lowering->arena};
    EACH (symbol, piece->left_behind) buffer_format(&list, "MONC_MENTION(%s), ", symbol->name);
    return buffer_text(&list);
}

/* ---- In its own function ---- */

static void put_from_slot(struct lowering *lowering, const char *name, size_t slot) {
    put(lowering, " = MONC_SLOT(%s, %zu);", name, slot);
}

/* An attribute on a pointer's declaration would be about the pointer. */
static void put_variable(struct lowering *lowering, const struct capture *capture) {
    const struct restatement *restatement = capture->restatement;
    const struct symbol *variable = capture->symbol;
    if (restatement->has_layout) {
        const char *type = FORMAT(lowering, "monc_type_of_%s", variable->name);
        put(lowering, "__extension__ typedef %s; %s *%s",
            declare(lowering, restatement, type, AS_TYPEDEF), type, variable->name);
    } else {
        put(lowering, "%s",
            declare(lowering, restatement, FORMAT(lowering, "*%s", variable->name), AS_IT_WAS));
    }
    if (capture->kind == CAPTURE_TYPE_ONLY)
        put(lowering, " MONC_UNUSED = 0;");
    else if (is_variably_modified(variable->type))
        put(lowering, " MONC_UNUSED = monc_variables[%zu];", capture->slot);
    else
        put_from_slot(lowering, variable->name, capture->slot);
}

static void put_declaration(struct lowering *lowering, const struct capture *capture) {
    const struct restatement *restatement = capture->restatement;
    const struct symbol *symbol = capture->symbol;
    if (!restatement->declarator)
        put(lowering, "%s ", symbol->kind == SYMBOL_TYPEDEF ? "typedef" : "extern");
    put(lowering, "%s", declare(lowering, restatement, symbol->name, AS_IT_WAS));
    if (restatement->declarator && is_constexpr(restatement->declarator))
        put(lowering, " MONC_UNUSED = %s",
            render_flat(lowering, restatement->declarator->initialiser));
    put(lowering, ";");
}

static void put_type(struct lowering *lowering, const struct capture *capture) {
    const struct symbol *symbol = capture->symbol;
    if (symbol && symbol->kind == SYMBOL_TYPEDEF) {
        put(lowering, "%s", render_flat(lowering, capture->definition));
    } else if (capture->definition.first) {
        lowering->pen.out->is_flat = true;
        put_definition(lowering, capture->definition);
        put(lowering, ";");
        lowering->pen.out->is_flat = false;
    } else {
        assert(symbol && symbol->kind == SYMBOL_TAG);
        put(lowering, "%s %s;", symbol->is_union ? "union" : "struct", symbol->name);
    }
}

static void put_pointer(struct lowering *lowering, const char *target, const char *name,
                        size_t slot) {
    put(lowering, "%s *%s", target, name);
    put_from_slot(lowering, name, slot);
}

static void put_capture(struct lowering *lowering, const struct capture *capture) {
    const struct monitor *monitor = lowering->function->monitor;
    switch (capture->kind) {
    case CAPTURE_VARIABLE:
    case CAPTURE_TYPE_ONLY: put_variable(lowering, capture); break;
    case CAPTURE_DECLARATION: put_declaration(lowering, capture); break;
    case CAPTURE_DEFINITION: put_type(lowering, capture); break;
    case CAPTURE_LOCK:
        put_pointer(lowering, "monc_monitor", lock_name(lowering, capture->symbol), capture->slot);
        break;
    case CAPTURE_OBJECT:
        put_pointer(lowering, object_type(lowering, capture->region),
                    object_pointer(lowering, capture->region), capture->slot);
        break;
    case CAPTURE_SELF:
        put_pointer(lowering, monitor->name, instance_name(lowering, monitor), capture->slot);
        break;
    }
}

/* Notes the name that the capture declares, and says whether an earlier one has it too. */
static bool repeats_name(struct lowering *lowering, struct table *names,
                         const struct capture *capture) {
    const struct symbol *symbol = capture->symbol;
    if (!symbol || !*symbol->name || capture->kind == CAPTURE_LOCK) return false;
    const char *name =
        FORMAT(lowering, "%s%s", symbol->kind == SYMBOL_TAG ? "#" : "", symbol->name);
    bool repeats = table_get(names, name) != NULL;
    table_set(lowering->arena, names, name, name);
    return repeats;
}

/* Returns how many blocks it opened, to let a name hide an earlier one as it did in the source. */
static unsigned put_captures(struct lowering *lowering, const struct token *at) {
    struct table names = {0};
    struct span defined = {0};
    unsigned blocks = 0;
    EACH (capture, lowering->pen.piece->captures) {
        if (capture->definition.first) {
            if (span_holds(defined, capture->definition.first)) continue;
            defined = capture->definition;
        }
        output_new_line(lowering->pen.out, INDENT);
        surround_as_at(lowering, capture->order);
        struct place place = written_place(at);
        output_move_to(lowering->pen.out, source_position(place.source, place.start));
        if (repeats_name(lowering, &names, capture)) {
            put(lowering, "{ ");
            blocks++;
        }
        put_capture(lowering, capture);
    }
    return blocks;
}

/* A target or an optimisation level holds for all of a function's statements. */
static const char *code_attributes(struct lowering *lowering) {
    const char *list = "";
    EACH (attribute, plan_of_function(lowering->plan, lowering->function)->code_attributes)
        list =
            with_comma(lowering, list,
                       render_flat(lowering, (struct span){attribute->name, attribute->span.end}));
    return *list ? FORMAT(lowering, "__attribute__((%s)) ", list) : "";
}

const char *piece_head(struct lowering *lowering, const struct piece *piece, const char *result,
                       const char *name) {
    return FORMAT(lowering, "static %s %s(monc_vars monc_variables%s)", result, name,
                  piece->slots.count ? "" : " MONC_UNUSED");
}

struct open_piece begin_piece(struct lowering *lowering, const struct piece *piece,
                              const struct token *at, const char *head, const char *start) {
    assert(piece->function == lowering->function);
    struct open_piece open = {lowering->pen, .at = at};
    head = FORMAT(lowering, "%s%s", code_attributes(lowering), head);
    declare_ahead(lowering, at, FORMAT(lowering, "%s;", head));
    lowering->pen = (struct pen){new_output(lowering), -indentation_at(at), .piece = piece};
    put_line(lowering, at, 0, "%s {", head);
    EACH (pragma, piece->pragmas) {
        struct place line = pragma->place;
        put(lowering, "\n%.*s\n", (int)(line.end - line.start), line.source->text + line.start);
    }
    if (start) put_line(lowering, at, 1, "%s", start);
    open.blocks = put_captures(lowering, at);
    return open;
}

void end_piece(struct lowering *lowering, struct open_piece open) {
    lowering->pen.shift = -indentation_at(open.at);
    for (unsigned i = 0; i <= open.blocks; i++) put_line(lowering, open.at, 0, "}");
    const struct output *function = lowering->pen.out;
    lowering->pen.out = lowering->item.after;
    output_paragraph(lowering->pen.out);
    splice(lowering, function);
    lowering->pen = open.outer;
}
