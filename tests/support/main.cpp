// Catch2 2 defines `main` here. Version 3 has it in a library.
#define CATCH_CONFIG_MAIN
#include "support/catch.hpp"
