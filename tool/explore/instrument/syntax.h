/* Questions about libclang's tree. */
#ifndef MONC_EXPLORE_INSTRUMENT_SYNTAX_H
#define MONC_EXPLORE_INSTRUMENT_SYNTAX_H

#include "instrument/text.h"

#include <clang-c/Index.h>

struct stretch syntax_stretch(CXCursor cursor);
size_t syntax_offset(CXSourceLocation location);
const char *syntax_name(CXCursor cursor);

/* A null cursor if there is no such child. */
CXCursor syntax_child(CXCursor parent, unsigned index);

bool syntax_is_loop(CXCursor cursor);
CXCursor syntax_loop_body(CXCursor loop);

/* Without parentheses and implicit conversions. */
CXCursor syntax_bare(CXCursor expression);
bool syntax_is_wrapper(CXCursor expression);

/* Without typedefs. */
CXType syntax_type(CXCursor cursor);

bool syntax_is_pointer(CXCursor operand);

/* Whether the operand is an array that decays to a pointer. */
bool syntax_is_array(CXCursor operand);

/* Whether it is a last member of one element or none, which by custom may have more. */
bool syntax_is_open_ended(CXCursor array);

/* If the member is a bit-field, the bytes of its struct that it and its adjacent bit-fields take,
 * which are one location to C11. Else they are none. */
struct stretch syntax_bit_field_bytes(CXCursor member);

bool syntax_is_constant(CXCursor expression, long long *value);
bool syntax_has_address(CXCursor expression);

/* Whether `sizeof` and `typeof` may evaluate an operand of this type. */
bool syntax_is_variably_modified(CXType type);

/* Whether the type is, or holds, one that pthread_mutex_init or the like must set up. */
bool syntax_holds_pthread_object(CXType type);

/* Whether it is, or holds, a monitor. */
bool syntax_holds_monitor(CXType type);

#endif
