using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The indexer's routes about subaccounts, but for their orders.</summary>
internal sealed class AccountAnswers(IndexerTables tables)
{
    private const long Minute = 60_000;

    public JsonNode Address(RestQuery query)
    {
        var address = query.Address();
        var subaccounts = tables.Subaccounts.Values.Where(each => each.Id.Owner == address).ToJsonArray(each => SubaccountShapes.Summary(each, tables));
        return subaccounts.Count > 0
            ? new JsonObject { ["subaccounts"] = subaccounts, ["totalTradingRewards"] = "0" }
            : throw RestException.NotFound($"No subaccounts found for address {address}");
    }

    public JsonNode Subaccount(RestQuery query)
    {
        var id = query.Subaccount();
        return tables.Subaccounts.TryGetValue(id, out var subaccount)
            ? new JsonObject { ["subaccount"] = SubaccountShapes.Summary(subaccount, tables) }
            : throw RestException.NotFound($"No subaccount found with address {id.Owner} and subaccountNumber {id.Number}");
    }

    public JsonNode Fills(RestQuery query)
    {
        var subaccount = FindOrEmpty(query);
        var ticker = query.Text("market");
        if (ticker is null != query.OneOf("marketType", "PERPETUAL") is null)
        {
            throw RestException.Invalid(ticker is null ? "market" : "marketType", $"provided if {(ticker is null ? "marketType" : "market")} is provided");
        }

        if (ticker is not null && tables.FindMarket(ticker) is null)
        {
            throw RestException.NotFound($"{Echo.Of(ticker)} not found in markets of type PERPETUAL");
        }

        var isWanted = query.BeforeOrAt("created");
        var fills = subaccount.Fills.Where(fill => isWanted(fill.Block) && fill.Ticker == (ticker ?? fill.Ticker));
        return query.PageOfHistory("fills", fills, fill => FillShapes.Rest(fill, subaccount.Id.Number));
    }

    public JsonNode PerpetualPositions(RestQuery query)
    {
        var subaccount = FindOrEmpty(query);
        var statuses = query.SomeOf("status", "OPEN", "CLOSED", "LIQUIDATED");
        var isWanted = query.BeforeOrAt("created");
        var positions = subaccount.OpenPositions.Values.Concat(subaccount.ClosedPositions)
            .Where(position => statuses.Contains(SubaccountShapes.StatusOf(position)) && isWanted(position.Opened))
            .OrderByDescending(position => position.OpeningEventId, StringComparer.Ordinal)
            .Take(query.Limit());
        return new JsonObject { ["positions"] = positions.ToJsonArray(position => SubaccountShapes.Position(position, subaccount.Id, tables)) };
    }

    public JsonNode AssetPositions(RestQuery query) =>
        new JsonObject { ["positions"] = SubaccountShapes.Assets(FindOrEmpty(query)).ToJsonArray(asset => asset) };

    /// <summary>A job writes the rows each minute, so a payment shows only in the minute after its own.</summary>
    public JsonNode FundingPayments(RestQuery query)
    {
        var subaccount = FindOrEmpty(query);
        var ticker = query.Text("ticker");
        var from = query.Time("createdOnOrAfter") ?? long.MinValue;
        var lastJob = tables.Latest.Time - (tables.Latest.Time % Minute);
        var withZeros = query.Flag("showZeroPayments") ?? false;
        var payments = subaccount.Payments.NewestFirst().Where(each =>
            each.Funding.Block.Time >= from && each.Funding.Block.Time < lastJob && each.Ticker == (ticker ?? each.Ticker) && (withZeros || each.Payment.Sign != 0));
        return query.Page("fundingPayments", payments, payment => FillShapes.Payment(payment, subaccount.Id.Number));
    }

    private IndexedSubaccount FindOrEmpty(RestQuery query) => tables.Subaccounts.GetValueOrDefault(query.Subaccount()) ?? new(query.Subaccount());
}
