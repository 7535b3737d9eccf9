using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The JSON of balances, positions and payments.</summary>
internal static class BalanceShapes
{
    /// <summary>A unified account's collateral is in its spot state, so only the positions here mean anything.</summary>
    public static JsonObject Clearinghouse(Account account, Dex dex, long now)
    {
        var margin = account.Margin(dex);
        var balance = account.IsUnified ? 0 : margin.Balance;
        Position[] open = [.. margin.Open.Where(position => position.Market.Dex == dex)];
        var cross = Array.FindAll(open, position => !position.IsIsolated);
        return new()
        {
            ["marginSummary"] = Summary(balance, open),
            ["crossMarginSummary"] = Summary(balance, cross),
            ["crossMaintenanceMarginUsed"] = cross.Sum(position => position.MaintenanceMargin).ToUsd(),
            ["withdrawable"] = (account.IsUnified ? 0 : margin.Withdrawable).ToUsd(),
            ["assetPositions"] = open.ToJsonArray(position => new JsonObject { ["type"] = "oneWay", ["position"] = Position(margin, position) }),
            ["time"] = now,
        };
    }

    public static JsonObject Spot(Account account, Listing listing) => new JsonObject
    {
        ["balances"] = listing.Tokens.Where(token => TotalOf(account, token) != 0).ToJsonArray(token => SpotBalance(account, token)),
    }.With("tokenToAvailableAfterMaintenance", account.IsUnified ? listing.Dexes.DistinctBy(dex => dex.Collateral).ToJsonArray(dex => AfterMaintenance(account, dex)) : null);

    public static JsonObject ActiveAsset(Account account, Market market)
    {
        var position = account.Position(market);
        var free = Math.Max(0, account.Margin(market.Dex).Free);

        // A side can first use up the room that the position and the other side's orders have already paid for.
        decimal[] paidFor = [position.Reach(0) - position.Size - position.Bids, position.Reach(0) + position.Size - position.Asks];

        // Bounded before the division, which a tiny price would otherwise overflow.
        var affordable = Math.Min(free * position.Leverage, TickRules.MaxNumber * market.Mark) / market.Mark;
        return new()
        {
            ["user"] = account.Address,
            ["coin"] = market.Coin,
            ["leverage"] = Leverage(position),
            ["maxTradeSzs"] = paidFor.ToJsonArray(size => market.Rules.RoundSize(Math.Min(size + affordable, TickRules.MaxNumber)).ToWire()),
            ["availableToTrade"] = paidFor.ToJsonArray(size => (free + position.MarginFor(size)).ToUsd()),
            ["markPx"] = market.Mark.ToWire(),
        };
    }

    public static JsonObject Funding(FundingPayment payment) => Payment(payment).With("time", payment.Time);

    public static JsonObject FundingUpdate(FundingPayment payment) => Update(payment.Time, ExchangeState.NoHash, Payment(payment).With("type", "funding"));

    public static JsonObject DepositUpdate(Account account, long time) =>
        Update(time, HyperliquidAccount.Digits($"deposit {account.Address}", 32), new() { ["type"] = "deposit", ["usdc"] = account.Deposit.ToUsd() });

    public static JsonObject Liquidation(Liquidated liquidated) => new()
    {
        ["lid"] = liquidated.Id,
        ["liquidator"] = liquidated.Liquidator,
        ["liquidated_user"] = liquidated.Account.Address,
        ["liquidated_ntl_pos"] = liquidated.Value.ToUsd(),
        ["liquidated_account_value"] = liquidated.Equity.ToUsd(),
    };

    private static JsonObject Update(long time, string hash, JsonObject delta) => new() { ["time"] = time, ["hash"] = hash, ["delta"] = delta };

    private static JsonObject Payment(FundingPayment payment) => new()
    {
        ["coin"] = payment.Market.Coin,
        ["usdc"] = payment.Amount.ToUsd(),
        ["szi"] = payment.Size.ToWire(),
        ["fundingRate"] = payment.Rate.ToWire(),
        ["nSamples"] = null,
    };

    private static decimal TotalOf(Account account, Token token) => account.MarginBehind(token)?.Equity ?? account.Spot(token).Total;

    private static JsonObject SpotBalance(Account account, Token token) => new()
    {
        ["coin"] = token.Name,
        ["token"] = token.Index,
        ["total"] = TotalOf(account, token).ToWire(),
        ["hold"] = (account.MarginBehind(token) is { } margin ? margin.Equity - margin.Withdrawable : account.Spot(token).Hold).ToWire(),
        ["entryNtl"] = account.Spot(token).Cost.ToWire(),
    };

    private static JsonArray AfterMaintenance(Account account, Dex dex) =>
        new(dex.Collateral.Index, (account.Margin(dex).CrossEquity - account.Margin(dex).CrossMaintenanceMargin).ToUsd());

    private static JsonObject Summary(decimal balance, Position[] positions) => new()
    {
        ["accountValue"] = (balance + positions.Sum(position => position.IsolatedMargin + position.UnrealizedPnl)).ToUsd(),
        ["totalNtlPos"] = positions.Sum(position => position.Value).ToUsd(),
        ["totalRawUsd"] = (balance + positions.Sum(position => position.IsolatedMargin - position.Cost)).ToUsd(),
        ["totalMarginUsed"] = positions.Sum(position => position.MarginUsed).ToUsd(),
    };

    private static JsonObject Position(MarginAccount margin, Position position) => new()
    {
        ["coin"] = position.Market.Coin,
        ["szi"] = position.Size.ToWire(),
        ["leverage"] = Leverage(position),
        ["entryPx"] = (position.Cost / position.Size).ToWire(),
        ["positionValue"] = position.Value.ToUsd(),
        ["unrealizedPnl"] = position.UnrealizedPnl.ToUsd(),
        ["returnOnEquity"] = (position.Cost == 0 ? 0 : position.UnrealizedPnl * position.Leverage / Math.Abs(position.Cost)).ToWire(),
        ["liquidationPx"] = margin.LiquidationPrice(position)?.ToWire(),
        ["marginUsed"] = position.MarginUsed.ToUsd(),
        ["maxLeverage"] = position.Market.MarginTable.MaxLeverage,
        ["cumFunding"] = new JsonObject
        {
            ["allTime"] = position.FundingPaid.AllTime.ToUsd(),
            ["sinceOpen"] = position.FundingPaid.SinceOpen.ToUsd(),
            ["sinceChange"] = position.FundingPaid.SinceChange.ToUsd(),
        },
    };

    private static JsonObject Leverage(Position position) => new JsonObject { ["type"] = position.IsIsolated ? "isolated" : "cross", ["value"] = position.Leverage }
        .With("rawUsd", position.IsIsolated ? (position.IsolatedMargin - position.Cost).ToUsd() : null);
}
