"""What a ration is made of."""

from reliefplan.language import N_

GENERAL_RATION_KG = {
    N_("Cereal"): 0.400,
    N_("Pulses"): 0.060,
    N_("Blended food"): 0.050,
    N_("Oil"): 0.025,
    N_("Sugar"): 0.015,
    N_("Salt"): 0.005,
}
"""The World Food Programme's general ration, for one person and one day."""
