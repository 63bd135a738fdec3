"""Exact answers: closed forms at a hub, flow models, and the cvxpy linear programs."""
