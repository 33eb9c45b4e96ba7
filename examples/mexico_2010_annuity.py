"""From Mexico's 2010 counts to the price of a life annuity: graduate, close, quote.

Run it with `python examples/mexico_2010_annuity.py`; it needs no server.
"""

import lifecalc

client = lifecalc.Client()

# Women's registered deaths and census population, at ages 0 to 100+.
counts = client.get_demo_data("mexico_2010_female")

# Ages are heaped on round numbers. An automatic choice would take the heaps for real, so the
# smoothing is given. Age 0 and the open group keep their observed rates.
graduated = client.graduate_rates(
    counts, whittaker_henderson={"smoothing": 1e5, "order": 3}, first_age=1
)
print(f"Graduated with {graduated.effective_df:.1f} degrees of freedom")
for age in (69, 70, 71):
    print(f"  m({age}): crude {graduated.crude_mx[age]:.5f}, graduated {graduated.mx[age]:.5f}")

# The counts thin out at the top. From 95 the rates follow a Kannisto law, up to age 120.
closed = client.close_table(graduated, closure={"method": "kannisto", "join_age": 95})
(life_table,) = client.build_life_table(closed).life_tables
print(f"Life expectancy: {life_table.ex[0]:.2f} at birth, {life_table.ex[65]:.2f} at 65")

# 96,000 a year for a woman of 65, paid at each year's end, at a real rate of 3.5%.
quote = client.quote(
    {"product": "annuity", "lives": 65, "amount": 96_000, "timing": "immediate"},
    {"mortality": closed, "interest": 0.035},
)
print(f"Capital needed: {quote.epv:,.2f}")
