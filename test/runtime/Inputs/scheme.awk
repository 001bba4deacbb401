# Expands the textbook template with all its parts, and the features listed in `features`.
/^@part / { is_left_out = $2 ~ /await|offer/ && features !~ /guards/ }
is_left_out { next }
/^@if / { keep[++depth] = index(" " features " ", " " $2 " ") > 0; next }
/^@else/ { keep[depth] = !keep[depth]; next }
/^@end/ { depth--; next }
/^@/ { next }
{
    for (i = 1; i <= depth; i++) if (!keep[i]) next
    sub(/^static /, "static MONC_UNUSED ")
    print
}
