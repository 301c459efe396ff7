/* Solves (x1 or x2) and (not x1 or x2), freely and then assuming that x2 is false. */
#include <stdio.h>
#include <xnfkit/ipasir.h>

int main(void) {
  const int32_t clauses[] = {1, 2, 0, -1, 2, 0};
  void* solver = ipasir_init();
  for (size_t i = 0; i < sizeof clauses / sizeof *clauses; ++i) ipasir_add(solver, clauses[i]);

  if (ipasir_solve(solver) == 10) printf("satisfiable with %d\n", ipasir_val(solver, 2));
  ipasir_assume(solver, -2);
  if (ipasir_solve(solver) == 20 && ipasir_failed(solver, -2)) puts("the assumption -2 fails");

  ipasir_release(solver);
  return 0;
}
