# shellcheck shell=sh
# Sourced by a test: goes to an empty directory outside the checkout, and removes it at the end.
scratch=$(mktemp -d) || exit 1
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1
