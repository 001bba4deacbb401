/* Added to the link of an explored program. It keeps constructors and destructors from the
 * dynamic loader, so that the explorer can call them in every run. */
SECTIONS {
    .monc_constructors : { KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*))) KEEP(*(.init_array)) }
    .monc_destructors : { KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*))) KEEP(*(.fini_array)) }
} INSERT BEFORE .data;
