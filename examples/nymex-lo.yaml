# Example: options on NYMEX crude oil futures. Load it with `strikebook load_rulebook`.
#
# Only the last trading day is the exchange's published rule. Everything marked `basis: assumed`,
# the rule numbers, the holidays and the start date are assumed, and the wording is Strikebook's own.
format: 1

exchange:
  code: NYMEX
  name: New York Mercantile Exchange, Inc.
  time_zone: America/New_York
  lists_next_day_at: 17:30
  public_calendar:
    market: XNYS
    first_year: 2009
    last_year: 2060
    open_on: [2012-10-29, 2012-10-30, 2018-12-05, 2025-01-09]

futures:
  - {code: CL, name: Crude oil futures, negative_prices: true}

chapters:
  - number: 310
    title: Crude Oil Options
    products:
      - {code: LO, name: Crude oil options, future: CL}
    rules:
      - number: 310.01
        title: Trading Months
        baselines:
          - trade_date: 2016-01-01
            text: >-
              Options are listed in the nearest twelve (12) consecutive months.
            terms:
              months:
                basis: assumed
                groups: [{nearest: 12}]
      - number: 310.02
        title: Underlying Future
        baselines:
          - trade_date: 2016-01-01
            text: >-
              An option exercises into the future of the same month.
            terms:
              underlying:
                basis: assumed
                cycle: [Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, Dec]
      - number: 310.03
        title: Last Trading Day
        baselines:
          - trade_date: 2016-01-01
            text: >-
              Trading ends seven (7) business days before the 26th of the month before the option
              month.
            terms:
              termination:
                basis: published
                cases:
                  - {months_before: 1, day: 26, business_days_before: 7}
      - number: 310.04
        title: Strike Prices
        baselines:
          - trade_date: 2016-01-01
            text: >-
              Each month lists, in steps of $0.50 a barrel, the strike nearest the previous business
              day's settlement of the underlying future and twenty (20) on each side of it, and
              beyond those ten (10) on each side in steps of $2.50. A settlement exactly midway
              between two strikes goes to the lower.
            terms:
              strikes:
                basis: assumed
                midway: down
                schedules:
                  - band: {step: 0.50, each_side: 20}
                    wings: [{step: 2.50, each_side: 10}]
      - number: 310.05
        title: Unit and Price Steps
        baselines:
          - trade_date: 2016-01-01
            text: >-
              One option covers 1,000 barrels. A premium moves in steps of $0.01 a barrel, which is
              $10 a contract.
            terms:
              ticks:
                basis: assumed
                tick: 0.01
                multiplier: 1000
