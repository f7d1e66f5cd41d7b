"""An office whose outlook can be worked out by hand.

One field of 100 ha gives 80 t/ha at 10%, so 624 t are insurable for the planter and 176 t for the
miller. At Rs 20,000 that is Rs 16,000,000. Both rank 10.0 in 2024, which is normal and approved, so
the fund holds its premium of 3.85%, Rs 616,000, and both rank 11.0 in 2025.
"""

from sifdesk.office.assessment.assess import assess
from sifdesk.office.crop_year.approve import approve
from tests.helpers import enter

THREE_YEARS = "year,harvest_pct\n1990,70\n1991,80.01\n1992,80\n"


def approve_one_field(office, cane=None):
    """`cane` gives the tonnes of any earlier year that was not normal."""
    harvests = "".join(f"{y},H1,100,{(cane or {}).get(y, 8000)},10\n" for y in range(2016, 2025))
    enter(
        office,
        areas="factory_area,enlarged_area,from_crop_year\nMill,North,2016",
        insureds="account,name,kind\n01,Asha,planter\n02,The Mill,miller",
        registrations="crop_year,holding,account,factory_area,area_under_cane_ha,"
        "area_to_harvest_ha,registered_on\n2024,H1,01,Mill,100,100,2024-05-01",
        harvests=f"crop_year,holding,area_harvested_ha,cane_t,extraction_pct\n{harvests}",
        factory_returns="crop_year,enlarged_area,miller_account,sugar_to_planters_t,"
        "sugar_to_miller_t\n2024,North,02,624,176",
        prices="crop_year,class,price_rs\n2024,growing-unit,20000\n2024,miller,20000",
        rankings="crop_year,account,enlarged_area,ranking\n2024,,North,10.0\n2024,02,,10.0",
    )
    assess(office, 2024)
    approve(office, 2024, "a test")
    return office
