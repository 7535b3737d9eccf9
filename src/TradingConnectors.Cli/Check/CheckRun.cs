namespace TradingConnectors.Cli;

/// <summary>The order of the checks. Those that need a connector use the one that a bot would, with its default options.</summary>
internal sealed class CheckRun(CheckedExchange exchange, CheckSettings settings, CheckHost host, TrafficWatch traffic, LogWatch log, CheckReport report)
{
    public async Task RunAsync()
    {
        report.Progress($"Checking {exchange.Description}. {(settings.Trades ? "One order will be placed and cancelled." : "No order or other action will be sent.")}");
        if (!await RunAllAsync(exchange.Reachability, host.CheckTimeout))
        {
            report.Progress("The other checks need that connection, and were not run.");
            return;
        }

        await RunAllAsync(exchange.Setup, host.CheckTimeout);

        // The order has had its own wait by the time of the stop.
        var options = new ConnectorOptions { LoggerFactory = log, ClientOrderIdPrefix = "check", StopTimeout = TimeSpan.FromSeconds(2) };
        await using (var connector = new Connector(exchange.Venue, options))
        {
            var isRunning = await StartAsync(connector);
            var rule = isRunning ? await WatchAsync(connector) : null;
            await RunAllAsync(exchange.Lags, host.CheckTimeout);
            if (settings.Trades)
            {
                await TradeAsync(connector, rule);
            }
        }

        if (exchange.IsRemote)
        {
            report.Add("rate-limits", traffic.JudgeRateLimits());
        }

        report.Add("replies", log.Judge());
    }

    /// <summary>Runs checks side by side, and reports them in order. False means that one failed.</summary>
    private async Task<bool> RunAllAsync(IEnumerable<Check> checks, TimeSpan timeout)
    {
        var hasPassed = true;
        foreach (var (name, running) in checks.Select(check => (check.Name, check.RunAsync(timeout, report.Stopping))).ToList())
        {
            hasPassed &= report.Add(name, await running);
        }

        return hasPassed;
    }

    private async Task<bool> StartAsync(Connector connector)
    {
        report.Progress("Starting a connector...");
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(report.Stopping);
        limit.CancelAfter(host.StartTimeout);
        var start = TimeProvider.System.GetTimestamp();
        try
        {
            await connector.StartAsync(limit.Token);
            return report.Add("connect", Finding.Pass(
                $"A connector started in {Figures.Duration(TimeProvider.System.GetElapsedTime(start))}, and found {Figures.Count(connector.TradingRules.Count, "market")}, "
                + $"{Figures.Count(connector.OpenOrders.Count, "open order")} and {Figures.Count(connector.Positions.Count, "position")}."));
        }
        catch (Exception error) when (!report.Stopping.IsCancellationRequested)
        {
            var cause = error is OperationCanceledException
                ? $"A connector did not start within {Figures.Duration(host.StartTimeout)}. {log.LastWarning ?? exchange.Venue.LastStreamError}".TrimEnd()
                : Check.Describe(error);
            report.Add("connect", Finding.Fail(cause, error is VenueSetupException ? "Correct that, and run this again." : Advice.TryAgain));
            report.Progress("The checks of the account and the feeds need a connector, and were not run.");
            return false;
        }
    }

    /// <summary>Checks the account and the feeds, and returns the market's rule if it is listed.</summary>
    private async Task<TradingRule?> WatchAsync(Connector connector)
    {
        var rule = connector.GetTradingRule(settings.Pair);
        var feeds = new FeedChecks(connector, exchange, traffic, host.Observe(report.Stopping));
        var watching = (rule is null ? [feeds.Stream] : feeds.Of(rule))
            .Select(check => (check.Name, Running: check.RunOnceAsync(host.FeedTimeout, report.Stopping)))
            .ToList();
        await RunAllAsync(new AccountChecks(connector, exchange).Of(settings.Pair), host.CheckTimeout);
        report.Progress($"Watching the feeds for {Figures.Duration(CheckHost.Observation)}...");
        foreach (var (name, running) in watching)
        {
            report.Add(name, await running);
        }

        return rule;
    }

    private async Task TradeAsync(Connector connector, TradingRule? rule)
    {
        if (rule is null || report.HasFailure)
        {
            report.Add("order", Finding.Warn("No order was placed, because a check has failed.", "Mend that first, and run this again."));
            return;
        }

        await new TradeChecks(connector, exchange, traffic, host, report).RunAsync(rule, settings.MustAsk);
    }
}
