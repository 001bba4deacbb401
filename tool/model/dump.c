#include "model/dump.h"

#include <assert.h>

static const char *const kind_names[] = {[NODE_UNKNOWN] = "unknown",
                                         [NODE_ASM] = "asm",
                                         [NODE_BLOCK] = "block",
                                         [NODE_EMPTY] = "empty",
                                         [NODE_IF] = "if",
                                         [NODE_WHILE] = "while",
                                         [NODE_DO] = "do",
                                         [NODE_FOR] = "for",
                                         [NODE_SWITCH] = "switch",
                                         [NODE_CASE] = "case",
                                         [NODE_LABEL] = "label",
                                         [NODE_GOTO] = "goto",
                                         [NODE_COMPUTED_GOTO] = "computed goto",
                                         [NODE_BREAK] = "break",
                                         [NODE_CONTINUE] = "continue",
                                         [NODE_RETURN] = "return",
                                         [NODE_DECLARATIONS] = "declarations",
                                         [NODE_DECLARATION] = "declaration",
                                         [NODE_CONSTANT] = "constant",
                                         [NODE_NAME] = "name",
                                         [NODE_FIELD] = "field",
                                         [NODE_INDEX] = "index",
                                         [NODE_CALL] = "call",
                                         [NODE_UNARY] = "unary",
                                         [NODE_BINARY] = "binary",
                                         [NODE_ASSIGN] = "assign",
                                         [NODE_CONDITIONAL] = "conditional",
                                         [NODE_CAST] = "cast",
                                         [NODE_UNEVALUATED] = "unevaluated",
                                         [NODE_GENERIC] = "generic",
                                         [NODE_LIST] = "list",
                                         [NODE_DESIGNATED] = "designated",
                                         [NODE_COMPOUND_LITERAL] = "compound literal",
                                         [NODE_STATEMENT_EXPRESSION] = "statement expression",
                                         [NODE_LABEL_ADDRESS] = "label address",
                                         [NODE_REGION] = "region",
                                         [NODE_OUTSIDE] = "outside",
                                         [NODE_LOCKED] = "locked object",
                                         [NODE_AWAIT] = "guard",
                                         [NODE_PARBEGIN] = "parbegin",
                                         [NODE_PARFOR] = "parfor",
                                         [NODE_CONDITION] = "condition",
                                         [NODE_MONITOR_CALL] = "monitor call"};

static const char *detail_of(const struct node *node) {
    if (node->operation != OPERATION_NONE) return traits_of(node->operation)->name;
    if (node->symbol) return node->symbol->name;
    return node->kind == NODE_CONSTANT ? node->token->text : node->text;
}

static void print_node(const struct node *node, int depth, FILE *stream) {
    assert(node->kind < COUNT_OF(kind_names) && kind_names[node->kind]);
    struct place place = written_place(node->token);
    const char *detail = detail_of(node);
    const char *type = node->type->spelling;
    (void)fprintf(stream, "%4u  %*s%s%s%s%s%s\n", source_position(place.source, place.start).line,
                  2 * depth, "", kind_names[node->kind], *detail ? " " : "", detail,
                  *type ? " : " : "", type);
    EACH (child, node->children) print_node(child, depth + 1, stream);
}

static bool has_constructs(const struct function *function) {
    EACH_NODE (node, function->body) {
        if (node->construct || node->kind == NODE_MONITOR_CALL) return true;
    }
    return function->monitor && function->body;
}

void print_model(const struct unit *unit, FILE *stream) {
    EACH (function, unit->functions) {
        if (!has_constructs(function)) continue;
        (void)fprintf(stream, "%s%s%s\n", function->monitor ? function->monitor->name : "",
                      function->monitor ? "." : "", function->name);
        print_node(function->body, 0, stream);
    }
}
