# A Prometheus rule file. docs/guides/monitoring.md says what to do about each alert.
groups:
  - name: halftick
    rules:
      - alert: HalftickDown
        expr: max by (namespace, job) (halftick_ready) == 0 or absent(halftick_ready)
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No node can trade.
      - alert: HalftickNodeNotReady
        expr: halftick_ready == 0
        for: 3m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} is running, but cannot trade."
      - alert: HalftickMemberLost
        expr: >-
          max by (namespace, job) (halftick_members{status="up"})
          < max by (namespace, job) (max_over_time(halftick_members{status="up"}[1h]))
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "The cluster is down to {{ $value }} members, from more within the hour."
      - alert: HalftickSymbolDamaged
        expr: halftick_symbols{state="damaged"} > 0 or halftick_fix_sessions_damaged > 0
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} has a symbol or a FIX session whose journal cannot be read."
      - alert: HalftickRowsLost
        expr: increase(halftick_journal_rows_lost_total[1h]) > 0
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} has found that the database lacks rows that were acknowledged."
      - alert: HalftickJournalFailing
        expr: sum by (namespace, job) (rate(halftick_journal_failures_total[2m])) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Reads or writes of the journal keep failing.
      - alert: HalftickSlowAcknowledgements
        expr: histogram_quantile(0.99, sum by (namespace, job, le) (rate(halftick_ack_duration_seconds_bucket[5m]))) > 0.25
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "One request in a hundred takes {{ $value | humanizeDuration }} or more."
      - alert: HalftickBacklogHigh
        expr: halftick_backlog_fullest_ratio > 0.5
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "A symbol on {{ $labels.instance }} is {{ $value | humanizePercentage }} of the way to answering busy."
      - alert: HalftickMemoryFull
        expr: halftick_memory_used_bytes{use="market"} / halftick_memory_share_bytes{use="market"} > 0.8
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} is {{ $value | humanizePercentage }} of the way to refusing orders for lack of memory."
      - alert: HalftickSymbolsRestarting
        expr: sum by (namespace, job) (increase(halftick_recoveries_total[5m])) > 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: Symbols have been moving or restarting for half an hour.
