using System.Text.RegularExpressions;

namespace TradingConnectors.Cli;

/// <summary>Places one order and follows it to its end. Once it has been placed, it is cancelled whatever else happens.</summary>
internal sealed class TradeChecks(Connector connector, CheckedExchange exchange, TrafficWatch traffic, CheckHost host, CheckReport report)
{
    public async Task RunAsync(TradingRule rule, bool mustAsk)
    {
        if (await ChooseAsync(rule, mustAsk) is not { } request)
        {
            return;
        }

        if (exchange.Feeds.Orders is { } feed)
        {
            traffic.Keep(feed);
        }

        report.Stopping.ThrowIfCancellationRequested();
        var order = new PlacedOrder(connector, connector.Place(request), exchange, traffic);
        try
        {
            if (report.Add("order", await AwaitAcceptanceAsync(order, request)))
            {
                await InspectAsync(order);
            }
        }
        finally
        {
            await new OrderCleanup(connector, order, host, report).RunAsync();
        }
    }

    private async Task<OrderRequest?> ChooseAsync(TradingRule rule, bool mustAsk)
    {
        const string NoPrice = "No order was placed, because there is no fresh price with room for an order far below it.";
        const string WhatToDo = "Run this again, or choose another --pair.";
        if (TestOrder.MarketPrice(connector, rule.TradingPair) is not { } price || TestOrder.For(rule, price) is not { } request)
        {
            report.Add("order", Finding.Fail(NoPrice, WhatToDo));
            return null;
        }

        report.Progress($"The test order on {exchange.Description} is {TestOrder.Describe(request)}. The market is at {Figures.Number(price)}. It will be cancelled within seconds.");
        if (mustAsk && !await AskAsync())
        {
            report.Add("order", Finding.Warn("No order was placed, because you did not confirm it.", "Answer yes, or add --yes, to check trading too."));
            return null;
        }

        if (!TestOrder.IsStillSafe(request, TestOrder.MarketPrice(connector, rule.TradingPair)))
        {
            report.Add("order", Finding.Fail("No order was placed, because the market has moved towards its price or its data has gone stale.", WhatToDo));
            return null;
        }

        return request;
    }

    private async Task<bool> AskAsync()
    {
        report.Progress("This is real money. Type yes to place it:");

        // The console's reader blocks, and takes no token.
        var answer = await Task.Run(host.Keyboard!.ReadLine).WaitAsync(report.Stopping);
        return answer?.Trim().ToLowerInvariant() is "yes" or "y";
    }

    private async Task<Finding> AwaitAcceptanceAsync(PlacedOrder order, OrderRequest request)
    {
        var start = TimeProvider.System.GetTimestamp();
        await Polling.UntilAsync(() => order.Snapshot.State is not (OrderState.PendingCreate or OrderState.PendingSubmit), host.OrderTimeout, report.Stopping);
        return order.Snapshot switch
        {
            { State: OrderState.Open } => Finding.Pass($"The exchange accepted {TestOrder.Describe(request)}, in {Figures.Duration(TimeProvider.System.GetElapsedTime(start))}."),
            { IsDone: true, EndReason: EndReason.InsufficientFunds } ended => Finding.Fail($"The order was refused: {ended.EndMessage}", "Deposit more, or choose a --pair whose smallest order is smaller."),
            { IsDone: true, EndReason: EndReason.Unauthorized } ended => Finding.Fail($"The order was refused: {ended.EndMessage}", "Check that the key may trade for this account on this network."),
            { IsDone: true, ExecutedAmount: 0 } ended => Finding.Fail($"The order did not rest: {ended.EndMessage}", $"Remove that cause if you can. {Advice.TryAgain}"),
            { ExecutedAmount: > 0 } => Finding.Fail("The order traded at once.", Advice.TryAgain),
            _ => Finding.Fail($"The exchange neither accepted nor refused the order within {Figures.Duration(host.OrderTimeout)}.", Advice.TryAgain),
        };
    }

    private async Task InspectAsync(PlacedOrder order)
    {
        if (!exchange.IsRemote)
        {
            report.Add("order-query", await FindByQueryAsync(order));
            return;
        }

        // The copy goes first: on Hyperliquid one that arrives after its deadline proves nothing, and costs five actions.
        var resent = await new Check("order-resend", token => ResendAsync(order, token)).RunAsync(host.CheckTimeout, report.Stopping);
        var onStream = FindOnStreamAsync(order);
        report.Add("order-query", await FindByQueryAsync(order));
        report.Add("order-stream", await onStream);
        report.Add("order-resend", order.HadCopy ? Finding.Fail("The exchange lists the order twice since its request was sent again.", CheckedExchange.AdviceOnDoubling) : resent);
    }

    private async Task<Finding> ResendAsync(PlacedOrder order, CancellationToken token)
    {
        // The stream can announce an order before its request has been answered.
        await Polling.UntilAsync(() => order.Request is not null, Timeout.InfiniteTimeSpan, token);
        return await exchange.ResendAsync(order.Request!, token);
    }

    private async Task<Finding> FindByQueryAsync(PlacedOrder order)
    {
        var (isListed, error) = await order.UntilListedAsync(host.SightingTimeout, report.Stopping);
        return isListed
            ? Finding.Pass("The query for open orders lists it.")
            : Finding.Fail($"The query for open orders did not list it within {Figures.Duration(host.SightingTimeout)}.{error}", $"Check that the address is the account's that the key trades for. {Advice.TryAgain}");
    }

    private async Task<Finding> FindOnStreamAsync(PlacedOrder order)
    {
        return await Polling.UntilAsync(IsAnnounced, host.SightingTimeout, report.Stopping)
            ? Finding.Pass($"The stream announced it on {exchange.Feeds.Orders}.")
            : Finding.Fail($"The stream did not announce it within {Figures.Duration(host.SightingTimeout)}, so a bot would hear of its fills late.", Advice.TryAgain);

        bool IsAnnounced() => order.Snapshot.ExchangeOrderId is { } id
            && traffic.KeptFrames.Any(frame => Regex.IsMatch(frame, $@"""(oid|id)""\s*:\s*""?{Regex.Escape(id.ToString())}\b"));
    }
}
