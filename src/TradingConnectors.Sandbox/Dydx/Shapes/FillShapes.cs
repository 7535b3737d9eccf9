using System.Text.Json.Nodes;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The forms of fills and funding payments.</summary>
internal static class FillShapes
{
    public static JsonObject Rest(FillRow fill, uint subaccountNumber) =>
        Common(fill).With("market", fill.Ticker).With("marketType", "PERPETUAL").With("subaccountNumber", subaccountNumber);

    /// <summary>The transaction is the proposer's, not the one that placed the order.</summary>
    public static JsonObject Stream(FillRow fill, SubaccountId subaccount) => Common(fill)
        .With("ticker", fill.Ticker)
        .With("eventId", fill.EventId)
        .With("clobPairId", fill.ClobPairId.Text())
        .With("subaccountId", Uuids.Of(subaccount))
        .With("quoteAmount", (fill.Size * fill.Price).ToString())
        .With("transactionHash", Convert.ToHexString(fill.Block.HashOf("operations")));

    public static JsonObject Payment(PaymentRow payment, uint subaccountNumber) => new()
    {
        ["createdAt"] = payment.Funding.Block.Iso(),
        ["createdAtHeight"] = payment.Funding.Block.Height.Text(),
        ["perpetualId"] = payment.PerpetualId.Text(),
        ["ticker"] = payment.Ticker,
        ["oraclePrice"] = payment.Funding.OraclePrice.ToString(),
        ["size"] = payment.Size.ToString(),
        ["side"] = WireText.Direction(payment.Size.Sign > 0),
        ["rate"] = payment.Funding.Rate.ToString(),
        ["payment"] = payment.Payment.ToString(),
        ["subaccountNumber"] = subaccountNumber.Text(),
        ["fundingIndex"] = payment.Funding.Index.ToString(),
    };

    private static JsonObject Common(FillRow fill) => new JsonObject
    {
        ["id"] = Uuids.OfFill(fill),
        ["side"] = fill.Side.Text(),
        ["liquidity"] = fill.IsTaker ? "TAKER" : "MAKER",
        ["type"] = fill.Type,
        ["price"] = fill.Price.ToString(),
        ["size"] = fill.Size.ToString(),
        ["fee"] = fill.Fee.ToString(),
        ["affiliateRevShare"] = "0",
        ["createdAt"] = fill.Block.Iso(),
        ["createdAtHeight"] = fill.Block.Height.Text(),
    }
        .With("orderId", fill.OrderId)
        .With("clientMetadata", fill.ClientMetadata?.Text());
}
