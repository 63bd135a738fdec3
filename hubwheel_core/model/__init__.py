"""Networks, schedules, plans and their proofs. Nothing here imports a solver."""
