// Any file of positions: finds its format from its content, and calls that format's reader.
#pragma once

#include "scheduler/input/document.h"
#include "scheduler/input/table.h"

// May cut the text up in place. Free the result even after a failure.
bool positions_parse(Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                     Error *error);

// Whether it is JSON or YAML that lists robots in a way that no scenario does.
bool document_is_positions(const Document *document);
bool text_is_positions(const Text *text);
