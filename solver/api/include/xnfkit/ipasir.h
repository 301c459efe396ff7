/* IPASIR, the C interface that incremental SAT solvers share. It has no way to report errors, so
 * a misuse or a failed allocation prints a message and aborts. */
#pragma once

#include <stdint.h>

#pragma GCC visibility push(default)
#ifdef __cplusplus
extern "C" {
#endif

const char* ipasir_signature(void);
void* ipasir_init(void);
void ipasir_release(void* solver);

/* Appends a literal to the open clause; 0 closes it. Until then ipasir_solve ignores the clause. */
void ipasir_add(void* solver, int32_t literal_or_zero);
/* Holds for the next ipasir_solve only. */
void ipasir_assume(void* solver, int32_t literal);
/* 10 if satisfiable, 20 if not, 0 if told to stop. */
int ipasir_solve(void* solver);

/* After 10: `literal` if it is true, otherwise its negative. */
int32_t ipasir_val(void* solver, int32_t literal);
/* After 20: 1 if this assumption is among those that cannot all hold, otherwise 0. */
int ipasir_failed(void* solver, int32_t literal);

/* The search stops once `terminate` returns anything but 0. A null function removes it. */
void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void* data));
/* `learn` gets the learned clauses of at most `max_length` literals, each closed by 0. Learned
 * clauses that hold parities are left out. A null function removes it. */
void ipasir_set_learn(void* solver, void* data, int max_length,
                      void (*learn)(void* data, int32_t* clause));

#ifdef __cplusplus
}
#endif
#pragma GCC visibility pop
