# The command, and everything that goes with it.

install(TARGETS monc RUNTIME DESTINATION bin)
install(TARGETS monc-translate monc-editor RUNTIME DESTINATION libexec/monc)
monc_ship(include/monc lang/monc/*.mh)
monc_ship(share/man/man1 docs/monc.1)
monc_ship(share/doc/monc README.md)
monc_ship(share/doc/monc/docs docs/*.md docs/*.png docs/*.svg)
monc_ship(share/bash-completion/completions tool/monc.bash)
# The manual links to these.
install(DIRECTORY examples DESTINATION share/doc/monc PATTERN lit.local.cfg EXCLUDE)
install(DIRECTORY lang/monc DESTINATION share/doc/monc/lang)
install(FILES lang/grammar.ebnf DESTINATION share/doc/monc/lang)
install(DIRECTORY lang/vim lang/emacs DESTINATION share/monc)

# For compilers of other targets: see layout_include_directory and runtime_link_arguments.
monc_ship(share/monc/runtime runtime/*.[ch])
monc_ship(share/monc/runtime/platform runtime/platform/*.[ch])
set(private_include "${PROJECT_BINARY_DIR}/share/monc/include")
file(MAKE_DIRECTORY "${private_include}")
file(CREATE_LINK ../../../include/monc "${private_include}/monc" SYMBOLIC)
install(DIRECTORY "${private_include}" DESTINATION share/monc)

monc_ship(lib/cmake/monc tool/cmake/MoncTargetSources.cmake)
monc_ship(libexec/monc tool/cmake/launcher)
set_property(GLOBAL PROPERTY MONC_PREFIX "${PROJECT_BINARY_DIR}")
include(MoncTargetSources)
