"""A made-up list that can be planned by hand: 24,000 people in six clusters, 33 km apart.

Each cluster's first village has three quarters of its people, and so gets the centre.

WFP's ration weighs 16.65 kg for 30 days, so 60 t are 3,603 rations: 15% of the need. They hold
864 whole packs of cereal, 129 of pulses, 216 of blended food and 122 of oil, with 1,621 kg of sugar
and 540 kg of salt. That is 59,895 kg. Fara has a third of the people, so it gets 288 packs of
cereal: 14,400 kg, or 1.8 kg each. Its 8,000 people take four days, and its 20 t three trucks.
"""

PEOPLE = {"Awa": 1000, "Bala": 2000, "Cora": 3000, "Dara": 4000, "Eko": 6000, "Fara": 8000}
_PARTS = ("", 6, 0), (" East", 1, 0.004), (" West", 1, -0.004)

LIST = "id,name,population,latitude,longitude\n" + "".join(
    f"{name[0]}{number},{name}{side},{people * eighths // 8},{14 + 0.3 * at:.1f},{east - 15:.3f}\n"
    for at, (name, people) in enumerate(PEOPLE.items())
    for number, (side, eighths, east) in enumerate(_PARTS, start=1)
)
