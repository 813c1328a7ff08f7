/* Carries out the statements that lead to one array of a deck, for one layer of its cells. */
#ifndef GF_DECK_ARRAY_H
#define GF_DECK_ARRAY_H

#include "engine/properties/deck.h"

/* Fills `reading->layer`. */
gf_status gf_deck_evaluate(const gf_deck *deck, gf_span name, gf_reading *reading);

/* Evaluates another array, if the file has it. A fault in it is not this field's, and gives false.
 * The caller frees `layer` either way. */
bool gf_deck_try(const gf_deck *deck, const char *name, const gf_reading *reading, gf_layer *layer);

#endif
