# Example: options on CME E-mini S&P 500 futures. Load it with `strikebook load_rulebook`.
#
# Only the last trading day is the exchange's published rule. Everything marked `basis: assumed`,
# the rule numbers, the holidays and the start date are assumed, and the wording is Strikebook's own.
format: 1

exchange:
  code: CME
  name: Chicago Mercantile Exchange Inc.
  time_zone: America/Chicago
  lists_next_day_at: 16:30
  public_calendar:
    market: XNYS
    first_year: 2009
    last_year: 2060
    open_on: [2012-10-29, 2012-10-30, 2018-12-05, 2025-01-09]

futures:
  - {code: ES, name: E-mini S&P 500 futures}

chapters:
  - number: 358A
    title: E-mini S&P 500 Options
    products:
      - {code: ES, name: E-mini S&P 500 options, future: ES}
    rules:
      - number: 358A.01
        title: Trading Months
        baselines:
          - trade_date: 2016-01-01
            text: >-
              Options are listed in the nearest three (3) consecutive months, and in the nearest
              four (4) of March, June, September and December.
            terms:
              months:
                basis: assumed
                groups: [{nearest: 3}, {of: [Mar, Jun, Sep, Dec], nearest: 4}]
      - number: 358A.02
        title: Underlying Future
        baselines:
          - trade_date: 2016-01-01
            text: >-
              An option exercises into the first March, June, September or December future that
              falls in or after the option month.
            terms:
              underlying:
                basis: assumed
                cycle: [Mar, Jun, Sep, Dec]
      - number: 358A.03
        title: Last Trading Day
        baselines:
          - trade_date: 2016-01-01
            text: >-
              Trading ends on the third Friday of the option month. If the Exchange is closed that
              day, trading ends on the business day before.
            terms:
              termination:
                basis: published
                cases:
                  - {nth: 3, weekday: Friday}
      - number: 358A.04
        title: Strike Prices
        baselines:
          - trade_date: 2016-01-01
            text: >-
              (a) Each month lists a strike every 25 points within 50% of the previous business
              day's settlement of the underlying future.


              (b) Once the underlying is one of the two (2) nearest futures, it also lists a strike
              every 5 points within 10% of it.
            terms:
              strikes:
                basis: assumed
                schedules:
                  - paragraph: (a)
                    band: {step: 25, within_percent: 50}
                  - paragraph: (b)
                    additional: true
                    when: {nearest_futures: 2}
                    band: {step: 5, within_percent: 10}
      - number: 358A.05
        title: Unit and Price Steps
        baselines:
          - trade_date: 2016-01-01
            text: >-
              Each index point is worth $50. A premium moves in steps of 0.25 ($12.50), or of 0.05
              ($2.50) when it is 5.00 or less.
            terms:
              ticks:
                basis: assumed
                tick: 0.25
                multiplier: 50
                small_premium: {tick: 0.05, up_to: 5.00}
