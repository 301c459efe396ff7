// Rows of the option table; see solver/core/options.h.
// clang-format off
XNF_SWITCH(enumerate_inputs, true, "try all values of the inputs where a few determine a circuit")
XNF_SWITCH(refute_inputs, true, "if none of them is a model, write a proof with a case for each")
