// Marks the struct of a table's rows. GCC then warns of a row that gives its fields by position.
#pragma once

#if __has_attribute(designated_init)
#define NAMED_FIELDS __attribute__((designated_init))
#else
#define NAMED_FIELDS
#endif
