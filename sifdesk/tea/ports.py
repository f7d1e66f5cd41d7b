"""Ports by the tariff's categories: II (D)4 and III 10.

A port that the tariff does not name is chosen as "other", so that a misspelt name is never
charged as category D.
"""

OTHER = "other"

_BY_CATEGORY = {
    "A": "Calcutta, Chennai, Haldia, Kandla, Kochi, Mangalore, Marmugao, Mumbai, Nhava Sheva, "
    "Tuticorin, Visakhapatnam",
    "B": "Alleppey, Bedi, Calicut, Kakinada, Mandvi, Navlakhi, Panaji, Paradeep, Porbandar, "
    "Port Blair, Port Okha, Rozi, Sikka, Veraval",
    "C": "Bhatkal, Bhavnagar, Coondapur, Honavar, Karwar, Machlipatnam, Pondicherry, Port Redi, "
    "Tallicherry, Thiruvananthapuram",
    "D": f"Andaman and Nicobar Islands, Lakshadweep, Nagapatnam, Neendakara, {OTHER}",
}
CATEGORY = {
    port: category for category, ports in _BY_CATEGORY.items() for port in ports.split(", ")
}
