"""The yearly assessment under the Sugar Insurance Fund Act, worked naively in exact fractions."""

import csv
from collections import defaultdict
from datetime import date
from fractions import Fraction
from math import ceil, floor
from pathlib import Path

BOOKS = (
    "areas registrations harvests factory_returns prices rankings declarations fires findings "
    "holding_findings"
)
AMOUNTS = (
    "general_premium_rs",
    "fire_premium_rs",
    "late_fee_rs",
    "compensation_rs",
    "fire_compensation_rs",
)
PLANTERS_SHARE = Fraction(78, 100)  # s2, "sugar accruing"
# Fifth Schedule: rupees a tonne at discount levels 1, 2 and 3.
FIRE_RATES = {
    "large": ("27.01", "21.61", "16.21"),
    "growing-unit": ("34.19", "27.35", "20.52"),
}


def read(path):
    content = path.read_text(encoding="utf-8-sig") if path.exists() else ""
    return list(csv.DictReader(content.splitlines(keepends=True)))


def rounded(value, places):
    return Fraction(floor(value * 10**places + Fraction(1, 2)), 10**places)  # halves go up


def text(value, places):
    whole, rest = divmod(int(rounded(value, places) * 10**places), 10**places)
    return f"{whole}.{rest:0{places}d}"


def total(rows, column):
    return sum((Fraction(row[column]) for row in rows), Fraction(0))


def group(rows, key):
    groups = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def share(amount, weights, places):
    """Share by largest remainder; a tie goes to the lower key."""
    if amount == 0:
        return {key: Fraction(0) for key in weights}
    coins, whole = int(amount * 10**places), sum(weights.values())
    exact = {key: coins * weight / whole for key, weight in weights.items()}
    parts = {key: floor(value) for key, value in exact.items()}
    queue = sorted(weights, key=lambda key: (parts[key] - exact[key], key))
    for key in queue[: coins - sum(parts.values())]:
        parts[key] += 1
    return {key: Fraction(part, 10**places) for key, part in parts.items()}


def post(accounts, column, holding, amount, places):
    """Enter a holding's amount, split between métayer and owner (s24(6)(c), s28(6))."""
    if holding.get("owner_account"):
        owners = Fraction(holding["owner_share_pct"])
        parts = share(amount, {0: 100 - owners, 1: owners}, places)
        accounts[holding["owner_account"]][column] += parts[1]
        amount = parts[0]
    accounts[holding["account"]][column] += amount


class Year:  # `previous` holds the units of the year before, by holder of a ranking
    def __init__(self, books, schedule, year, previous, limited_by):
        if year < 2017:
            raise LookupError(f"no rules for crop year {year}")
        self.books, self.schedule, self.year, self.previous = (
            books,
            schedule,
            year,
            previous,
        )
        self.limited_by = Fraction(limited_by) / 100  # last year's compensation, under s29
        self.now = {
            name: [row for row in rows if row.get("crop_year") == str(year)]
            for name, rows in books.items()
        }
        self.prices = {row["class"]: Fraction(row["price_rs"]) for row in self.now["prices"]}
        self.declared = {(row["enlarged_area"], row["class"]) for row in self.now["declarations"]}
        self.findings = {(r["account"], r["enlarged_area"]): r for r in self.now["findings"]}
        self.on_holdings = {row["holding"]: row for row in self.now["holding_findings"]}
        self.forfeited = {  # s33: the person, for the whole crop year
            (int(row["crop_year"]), row["account"])
            for row in books["findings"]
            if row.get("forfeited") == "yes"
        }
        self.harvests = group(books["harvests"], lambda row: row["holding"])
        self.accounts = defaultdict(lambda: dict.fromkeys(AMOUNTS, Fraction(0)))
        cultivator = {
            (int(row["crop_year"]), row["holding"]): row["account"]
            for row in books["registrations"]
        }
        self.cane_lost, self.fire_years = defaultdict(list), defaultdict(set)
        self.set_alight = defaultdict(list)
        for fire in books["fires"]:  # paid when decided, in time (s35) and not barred (s37(2))
            day, posted = (date.fromisoformat(fire[name]) for name in ("fire_date", "posted_on"))
            lost = Fraction(fire.get("cane_lost_t") or 0)
            paid = lost and (posted - day).days <= 10 and not fire.get("refused_under")
            when = day.year if day.month >= 6 else day.year - 1  # s2, "crop year"
            if paid and (when, fire["holding"]) in cultivator:
                self.cane_lost[when, fire["holding"]].append(lost)
                if (when, cultivator[when, fire["holding"]]) not in self.forfeited:
                    self.fire_years[cultivator[when, fire["holding"]]].add(when)
            if fire.get("refused_under") == "a":
                self.set_alight[when, fire["holding"]].append(lost)

    def pay(self, column, holding, amount, places):
        """Enter compensation, less the part of anybody who has forfeited, and return the rest."""
        parts = defaultdict(lambda: defaultdict(Fraction))
        post(parts, column, holding, amount, places)
        kept = {a: p[column] for a, p in parts.items() if (self.year, a) not in self.forfeited}
        for account, part in kept.items():
            self.accounts[account][column] += part
        return sum(kept.values())

    def disallowed(self, account, area, column):
        """Z or Y: the mean over the account's holdings in the area, by hectares to be harvested."""
        on_all = self.findings.get((account, area), {}).get(column)
        rows = [
            row
            for (place, _kind, _holder), holdings in self.by_unit.items()
            for row in holdings
            if (place, row["account"]) == (area, account)
        ]
        weighted = sum(
            Fraction(self.on_holdings.get(row["holding"], {}).get(column) or on_all or 0)
            * Fraction(row["area_to_harvest_ha"])
            for row in rows
        )
        return rounded(weighted / total(rows, "area_to_harvest_ha"), 2) / 100

    def plantations(self):
        """Holdings by (enlarged area, class, account): s2, "large planter", "growing unit"."""
        rows = sorted(self.books["areas"], key=lambda row: int(row["from_crop_year"]))
        enlarged = {
            row["factory_area"]: row["enlarged_area"]
            for row in rows
            if int(row["from_crop_year"]) <= self.year
        }
        own = [row for row in self.now["registrations"] if not row.get("owner_account")]
        large = {
            account
            for account, rows in group(own, lambda row: row["account"]).items()
            if total(rows, "area_under_cane_ha") >= 300
        }
        classes = {r["holding"]: ("large", r["account"]) for r in own if r["account"] in large}
        return group(
            self.now["registrations"],
            lambda row: (
                enlarged[row["factory_area"]],
                *classes.get(row["holding"], ("growing-unit", "")),
            ),
        )

    def ranking(self, holder):
        """s21 and the First Schedule. The holder is (account, "") or ("", enlarged area)."""
        assigned = [
            Fraction(row["ranking"])
            for row in self.now["rankings"]
            if (row.get("account") or "", row.get("enlarged_area") or "") == holder
        ]
        if assigned:
            ranking = assigned[-1]
        else:
            units = self.previous[holder]  # with no ranking to go on, this raises KeyError
            ranking, premium = units[0]["ranking"], total(units, "premium")
            if premium:
                paid = total(units, "compensation") * (1 - self.limited_by)
                ranking *= Fraction(11, 10) - paid / premium / 10
        return Fraction(min(max(floor(ranking * 10), 50), 150), 10)

    def per_tonne(self, unit, column):
        """The rupees due on one tonne: the class's price (s47) by the Second Schedule."""
        printed = self.schedule[unit["ranking"]][column]
        if not printed:
            raise LookupError(f"no {column} for ranking {text(unit['ranking'], 1)}")
        return self.prices[unit["class"]] * Fraction(printed) / 100

    def compensation(self, unit, insurable):
        """The shortfall's value before rounding (s26), less the sugar lost to fire (s39)."""
        loss = insurable - unit["accrued"] - unit["fire_sugar"]
        return loss * self.per_tonne(unit, "value_pct") if loss > 0 and unit["declared"] else 0

    def unit(self, area, kind, account, insurable, accrued, fire_sugar, normal_years):
        holder = (account, "") if account else ("", area)
        classes = ("large", "growing-unit") if kind == "miller" else (kind,)
        unit = {
            "area": area,
            "class": kind,
            "account": account,
            "holder": holder,
            "ranking": self.ranking(holder),
            "normal_years": normal_years,
            "insurable": insurable,
            "accrued": accrued,
            "fire_sugar": fire_sugar,
            "declared": any((area, each) in self.declared for each in classes),
        }
        unit["premium"] = rounded(insurable * self.per_tonne(unit, "premium_pct"), 0)  # s24(6)
        unit["compensation"] = rounded(self.compensation(unit, insurable), 0)
        return unit

    def planters_unit(self, area, kind, account, holdings):
        hectares, cane, sugar = (
            defaultdict(Fraction),
            defaultdict(Fraction),
            defaultdict(Fraction),
        )
        harvested = {holding["holding"]: Fraction(0) for holding in holdings}
        for number in harvested:  # history follows the land, s22(1)(b)
            for row in self.harvests.get(number, []):
                when, tonnes = int(row["crop_year"]), Fraction(row["cane_t"])
                hectares[when] += Fraction(row["area_harvested_ha"])
                cane[when] += tonnes
                sugar[when] += rounded(tonnes * Fraction(row["extraction_pct"]) / 100, 3)
                if when == self.year:
                    harvested[number] = Fraction(row["area_harvested_ha"])
        past = [when for when in range(self.year - 8, self.year) if hectares[when]]
        normal = sorted(sorted(past, key=lambda when: (sugar[when] / hectares[when], when))[-3:])
        if not normal:
            raise LookupError(f"no yield for {area} {kind} {account} in {self.year}, s22(2)(b)")
        planned = {row["holding"]: Fraction(row["area_to_harvest_ha"]) for row in holdings}
        average = sum(sugar[when] for when in normal) / sum(hectares[when] for when in normal)
        insurable = rounded(PLANTERS_SHARE * average * sum(planned.values()), 3)  # s22(1)(a)
        accrued = rounded(PLANTERS_SHARE * sugar[self.year], 3)
        fires = (self.cane_lost, self.set_alight)
        burnt = sum(sum(kind[self.year, number]) for number in planned for kind in fires)
        basis = [self.year] if cane[self.year] else normal
        milled = sum(cane[when] for when in basis)
        extraction = rounded(100 * sum(sugar[when] for when in basis) / milled, 2) if milled else 0
        fire_sugar = rounded(PLANTERS_SHARE * burnt * extraction / 100, 3)  # s39
        unit = self.unit(area, kind, account, insurable, accrued, fire_sugar, normal)
        self.share_general(unit, holdings, harvested if any(harvested.values()) else planned)
        self.share_fire(unit, holdings, planned)
        return unit

    def share_general(self, unit, holdings, weights):
        """Share by area (s24(6)(d), s28(7)), then reduce or forfeit (s27, s33)."""
        premiums, paid = (
            share(unit["premium"], weights, 0),
            share(unit["compensation"], weights, 0),
        )
        whole = sum(weights.values())
        for account, rows in group(holdings, lambda row: row["account"]).items():
            gaps, weeds = (
                self.disallowed(account, unit["area"], c) for c in ("gaps_pct", "weeds_pct")
            )
            own = {row["holding"]: weights[row["holding"]] for row in rows}
            unreduced = sum(paid[number] for number in own)
            if unreduced and (gaps or weeds):  # Third Schedule
                adjusted = rounded(unit["insurable"] * (1 - gaps) * (1 - weeds), 3)
                due = self.compensation(unit, adjusted) * sum(own.values()) / whole
                paid.update(share(min(rounded(due, 0), unreduced), own, 0))
        unit["compensation"] = 0
        for holding in holdings:
            post(
                self.accounts,
                "general_premium_rs",
                holding,
                premiums[holding["holding"]],
                0,
            )
            unit["compensation"] += self.pay(
                "compensation_rs", holding, paid[holding["holding"]], 0
            )

    def share_fire(self, unit, holdings, planned):
        """Fire premium (s34) and fire compensation (s37) at the Fifth Schedule's rates."""
        unit["fire_premium"] = unit["millers_fire_compensation"] = Fraction(0)
        whole = sum(planned.values())
        for holding in holdings:
            number, years = holding["holding"], self.fire_years[holding["account"]]
            level = 0 if self.year - 1 in years else 1 if self.year - 2 in years else 2
            sugar = rounded(unit["insurable"] * planned[number] / whole, 3) if whole else 0
            premium = rounded(sugar * Fraction(FIRE_RATES[unit["class"]][level]), 2)
            post(self.accounts, "fire_premium_rs", holding, premium, 2)
            unit["fire_premium"] += premium
            for tonnes in self.cane_lost[self.year, number]:
                self.pay("fire_compensation_rs", holding, rounded(tonnes * 390, 2), 2)
                unit["millers_fire_compensation"] += rounded(tonnes * 110, 2)

    def millers_unit(self, area, planters):
        """s23 and the Fourth Schedule."""
        returns = {
            int(row["crop_year"]): row
            for row in self.books["factory_returns"]
            if row["enlarged_area"] == area
        }
        ratios = {
            when: Fraction(row["sugar_to_miller_t"]) / Fraction(row["sugar_to_planters_t"])
            for when, row in returns.items()
            if Fraction(row["sugar_to_planters_t"])
        }
        fc, account = ratios[self.year], returns[self.year]["miller_account"]
        best = sorted(ratios[when] for when in ratios if self.year - 5 <= when < self.year)[-3:]
        fa = sum(best) / len(best) if best else fc
        insurable = rounded(total(planters, "insurable") * max(fc, fa), 3)
        accrued = Fraction(returns[self.year]["sugar_to_miller_t"])
        fire_sugar = rounded(total(planters, "fire_sugar") * fc, 3)
        unit = self.unit(area, "miller", account, insurable, accrued, fire_sugar, [])
        amounts = self.accounts[account]
        amounts["general_premium_rs"] += unit["premium"]
        amounts["compensation_rs"] += unit["compensation"]
        amounts["fire_premium_rs"] += rounded(total(planters, "fire_premium") * 22 / 78, 2)
        amounts["fire_compensation_rs"] += total(planters, "millers_fire_compensation")
        return unit

    def results(self):
        self.by_unit = self.plantations()
        planters = [self.planters_unit(*key, rows) for key, rows in self.by_unit.items()]
        by_area = group(planters, lambda unit: unit["area"])
        self.units = planters + [self.millers_unit(area, units) for area, units in by_area.items()]
        late = [r for r in self.now["registrations"] if r["registered_on"] > f"{self.year}-05-31"]
        for account, rows in group(late, lambda row: row["account"]).items():  # s40(3)
            hectares = ceil(total(rows, "area_to_harvest_ha"))
            self.accounts[account]["late_fee_rs"] += 100 + 10 * hectares
        tests = []  # s25 and s25A
        for key, units in sorted(group(planters, lambda u: (u["area"], u["class"])).items()):
            insurable, accrued = total(units, "insurable"), total(units, "accrued")
            tests.append(
                {
                    "enlarged_area": key[0],
                    "class": key[1],
                    "insurable_sugar_t": text(insurable, 3),
                    "sugar_accrued_t": text(accrued, 3),
                    "meets_test": "yes" if accrued <= insurable * 80 / 100 else "no",
                    "declared": "yes" if key in self.declared else "no",
                }
            )
        units = [
            {
                "enlarged_area": u["area"],
                "class": u["class"],
                "account": u["account"],
                "ranking": text(u["ranking"], 1),
                "normal_years": " ".join(map(str, u["normal_years"])),
                "insurable_sugar_t": text(u["insurable"], 3),
                "sugar_accrued_t": text(u["accrued"], 3),
                "general_premium_rs": text(u["premium"], 2),
                "compensation_rs": text(u["compensation"], 2),
            }
            for u in sorted(self.units, key=lambda u: (u["area"], u["class"], u["account"]))
        ]
        accounts = [
            {"account": account, **{name: text(amounts[name], 2) for name in AMOUNTS}}
            for account, amounts in sorted(self.accounts.items())
        ]
        return {"units": units, "accounts": accounts, "event_test": tests}


def assess(books_folder, schedule_csv, years, limitations):
    """Assess the years in order; each counts as approved for the rankings of the next.

    `limitations` has the percentage by which the Minister cut a year's compensation.
    """
    books = {name: read(Path(books_folder) / f"{name}.csv") for name in BOOKS.split()}
    schedule = {Fraction(row["ranking"]): row for row in read(Path(schedule_csv))}
    results, approved = {}, {}
    for year in sorted(years):
        previous, limited_by = approved.get(year - 1, {}), limitations.get(year - 1, 0)
        assessment = Year(books, schedule, year, previous, limited_by)
        results[year] = assessment.results()
        approved[year] = group(assessment.units, lambda unit: unit["holder"])
    return results
