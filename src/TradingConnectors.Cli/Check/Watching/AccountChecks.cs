namespace TradingConnectors.Cli;

/// <summary>What a running connector and its venue can say of the market and the account, on any exchange.</summary>
internal sealed class AccountChecks(Connector connector, CheckedExchange exchange)
{
    private const int MaxListedAssets = 8;

    // A busy account's longer history would use up the rate limit that its bot needs.
    private static readonly TimeSpan FillHistory = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan FundingHistory = TimeSpan.FromDays(1);

    public IEnumerable<Check> Of(string pair) =>
    [
        new("market", token => CheckMarketAsync(pair, token), "Choose a listed market with --pair."),
        new("balance", _ => Task.FromResult(CheckBalances())),
        new("order-limit", CheckOrderLimitAsync),
        new("history", CheckHistoryAsync),
    ];

    private async Task<Finding> CheckMarketAsync(string pair, CancellationToken token)
    {
        // The connector's refusal to watch a pair says why it is missing, and names the near match.
        var rule = connector.GetTradingRule(pair) ?? connector.GetTradingRule((await connector.WatchOrderBookAsync(pair, token)).TradingPair)!;
        var minimum = rule.MinNotional > 0 ? $", and an order must be worth {Figures.Number(rule.MinNotional)}" : "";
        return await exchange.FindMarketTroubleAsync(rule.TradingPair, token)
            ?? Finding.Pass($"{rule.TradingPair} is listed. Amounts go in steps of {Figures.Number(rule.AmountStep)}{minimum}.");
    }

    private Finding CheckBalances()
    {
        var held = connector.Balances.Where(balance => balance.Total > 0).OrderByDescending(balance => balance.Available).ToList();
        if (held.Count == 0)
        {
            return Finding.Fail("The account holds no funds.", "Deposit some, or check that the address and the network are those of the funded account.");
        }

        var listed = held.Take(MaxListedAssets).Select(balance => $"{Figures.Number(Shown(balance.Total))} {balance.Asset} ({Figures.Number(Shown(balance.Available))} available)");
        var fact = $"The account holds {string.Join(", ", listed)}{(held.Count > MaxListedAssets ? " and more" : "")}.";
        return held[0].Available > 0 ? Finding.Pass(fact) : Finding.Warn(fact, "Nothing is free for a new order: deposit more, or cancel orders or close positions.");

        static decimal Shown(decimal amount) => Math.Round(amount, Math.Abs(amount) < 1 ? 8 : 2, MidpointRounding.ToZero);
    }

    private async Task<Finding> CheckOrderLimitAsync(CancellationToken token)
    {
        if ((await exchange.Venue.GetAccountAsync(token)).OpenOrderLimit is not { } limit)
        {
            return Finding.Pass("The exchange states no limit on this account's open orders.");
        }

        var open = connector.OpenOrders.Count(order => limit.Counts(order.ToRequest()));
        var fact = $"The account has {Figures.Number(open)} of the {Figures.Count(limit.Count, "open order")} that it may have{(limit.ShortTermLifetime is null ? "" : " at its equity; short-term orders do not count")}.";
        var advice = $"At the limit the exchange refuses stop-losses too: cancel some orders{(limit.ShortTermLifetime is null ? "" : ", or deposit enough for a higher tier")}.";
        return Finding.Grade(open, warnAbove: limit.Count * 4L / 5, failAbove: limit.Count - 1L, fact, advice);
    }

    private async Task<Finding> CheckHistoryAsync(CancellationToken token)
    {
        var now = exchange.Venue.ExchangeTime;
        var fills = exchange.Venue.GetFillsAsync(now - FillHistory, token);
        var payments = exchange.Venue.GetFundingAsync(now - FundingHistory, token);
        var unknown = (await exchange.FindUnknownOrderStatusesAsync(token)).Distinct().ToList();
        await Task.WhenAll(fills, payments);
        return unknown.Count > 0
            ? Finding.Fail($"The account's orders have statuses that this version does not know, so it could not tell when such an order ends: {UserText.List(unknown)}.", Advice.Report)
            : Finding.Pass($"Read {Figures.Count((await fills).Count, "fill")} of the last 15 minutes and {Figures.Count((await payments).Count, "funding payment")} of the last day. Every order status is known.");
    }
}
