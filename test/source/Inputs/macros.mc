/* Each SHOW is expanded by monc where it names a member, and must read as the C compiler's does. */
#include <errno.h>
#include <stdio.h>
#define TEXT(...) #__VA_ARGS__
#define EXPANDED(...) TEXT(__VA_ARGS__)
#define SHOW(...) (calls++, puts(EXPANDED(__VA_ARGS__)))
#define CAT(a, b) a##b
#define THREE(a, b, c) a##b##c
#define OPT(a, ...) f(a __VA_OPT__(, ) __VA_ARGS__)
#define OPT_PASTE(a, ...) a##__VA_OPT__(x y)##a
#define OPT_TEXT(...) #__VA_OPT__(a __VA_ARGS__)
#define GNU(format, rest...) g(format, ##rest)
#define SELF SELF + 1
#define PING(x) x PONG
#define PONG(x) x PING
#define ID(x) x
#define EMPTY
#define LATER(x) x EMPTY
#define HASHES # ## #
#define f2(a) a * g2
#define g2(a) f2(a)

#ifdef PLAIN
int calls;
void Macros_show(void) {
#else
monitor Macros {
    int calls;
    entry void show(void) {
#endif
        SHOW(CAT(a, b) CAT(, b) CAT(a, ) CAT(, ) CAT(1e, +) CAT(<, <=) CAT(L, "s"));
        SHOW(THREE(1, , 3) THREE(, , ) THREE(, 2, ));
        SHOW(OPT(1) OPT(1, ) OPT(1, EMPTY) OPT(1, 2, 3));
        SHOW(OPT_PASTE(p) OPT_PASTE(p, 1) OPT_TEXT() OPT_TEXT(b));
        SHOW(GNU(1) GNU(1, ) GNU(1, 2, ID(3)));
        SHOW(SELF ID(SELF) PING(1)(2)(3) f2(2)(9));
        SHOW(ID(ID)(1) LATER(ID)(2) HASHES);
        SHOW("a\n" '\'' '"'   spaced/**/out a EMPTY+ EMPTY b [EMPTY] -ID(-)ID( 1 ));
        SHOW(<: :> <% %> %:);
        SHOW(EOF EDOM __STDC_VERSION__ __LINE__ __FILE__ CAT(E, DOM));
        SHOW(two
             lines __LINE__);
#pragma push_macro("ID")
#undef ID
#define ID(x) other
        SHOW(ID(1));
#pragma pop_macro("ID")
        SHOW(ID(1));
    }
#ifndef PLAIN
}
#endif

int main(void) {
    Macros_show();
}
