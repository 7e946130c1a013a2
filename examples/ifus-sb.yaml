# Example: options on IFUS sugar futures. Load it with `strikebook load_rulebook`.
#
# Only the last trading day is the exchange's published rule. Everything marked `basis: assumed`,
# the rule numbers, the holidays and the start date are assumed, and the wording is Strikebook's own.
format: 1

exchange:
  code: IFUS
  name: ICE Futures U.S., Inc.
  time_zone: America/New_York
  lists_next_day_at: 19:30
  public_calendar:
    market: XNYS
    first_year: 2009
    last_year: 2060
    open_on: [2012-10-29, 2012-10-30, 2018-12-05, 2025-01-09]

futures:
  - {code: SB, name: Sugar futures}

chapters:
  - number: 11
    title: Sugar Options
    products:
      - {code: SB, name: Sugar options, future: SB}
    rules:
      - number: 11.01
        title: Trading Months
        baselines:
          - trade_date: 2016-01-01
            text: >-
              Options are listed in the nearest three (3) consecutive months, and in the nearest six
              (6) of March, May, July and October.
            terms:
              months:
                basis: assumed
                groups: [{nearest: 3}, {of: [Mar, May, Jul, Oct], nearest: 6}]
      - number: 11.02
        title: Underlying Future
        baselines:
          - trade_date: 2016-01-01
            text: >-
              An option exercises into the first March, May, July or October future that falls in or
              after the option month.
            terms:
              underlying:
                basis: assumed
                cycle: [Mar, May, Jul, Oct]
      - number: 11.03
        title: Last Trading Day
        baselines:
          - trade_date: 2016-01-01
            text: >-
              Trading ends on the 15th of the month before the option month. If the Exchange is
              closed that day, trading ends on the next business day.
            terms:
              termination:
                basis: published
                cases:
                  - {months_before: 1, day: 15, if_closed: next}
      - number: 11.04
        title: Strike Prices
        baselines:
          - trade_date: 2016-01-01
            text: >-
              Prices are in cents a pound. Each month lists, in steps of 0.25 cents, the strike
              nearest the previous business day's settlement of the underlying future and twenty
              (20) on each side of it.
            terms:
              strikes:
                basis: assumed
                schedules:
                  - band: {step: 0.25, each_side: 20}
      - number: 11.05
        title: Unit and Price Steps
        baselines:
          - trade_date: 2016-01-01
            text: >-
              One option covers 112,000 pounds. A premium moves in steps of 0.01 cents a pound,
              which is $11.20 a contract.
            terms:
              ticks:
                basis: assumed
                tick: 0.01
                multiplier: 1120
