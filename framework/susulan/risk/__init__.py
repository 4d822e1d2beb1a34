"""From fragility to a decision: states of damage, aftershock rates, shaking, and the chances that follow."""
