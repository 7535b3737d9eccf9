using System.Globalization;
using TradingConnectors.Sandbox.Hyperliquid;
using Inside = TradingConnectors.Sandbox.Hyperliquid;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>Enters Hyperliquid's events in the books of the accounts, which are named by their addresses.</summary>
internal sealed class HyperliquidRecorder(IReadOnlyDictionary<string, Books> accounts, TimeProvider clock)
{
    public void Apply(ExchangeEvent happened)
    {
        switch (happened)
        {
            case OrderChanged { Row: var row } changed:
                Enter(accounts[changed.Account.Address], row);
                break;
            case TwapChanged { Row: var row } changed:
                Follow(accounts[changed.Account.Address], row.Twap).EndedAt = row.Status == "activated" ? null : clock.GetUtcNow();
                break;
            case Inside.OrderFilled { Fill: var fill } filled:
                Enter(accounts[filled.Account.Address], fill);
                break;
            case Inside.FundingPaid(var account, var payment):
                accounts[account.Address].Funding.Add(payment.Amount);
                break;
        }
    }

    private static string Text(ulong id) => id.ToString(CultureInfo.InvariantCulture);

    private static Bots.OrderTerms TermsOf(Market market, bool isBuy, decimal size) => new(market.Pair, isBuy ? Side.Buy : Side.Sell, size);

    private static BookedOrder Follow(Books books, Twap twap) =>
        books.Follow($"twap-{twap.Id}", id => new() { Id = id, Terms = TermsOf(twap.Market, twap.Terms.IsBuy, twap.Terms.Size), IsTwap = true });

    private static BookedOrder Follow(Books books, Order order) => books.Follow(Text(order.Id), id => new()
    {
        Id = id,
        Terms = TermsOf(order.Market, order.IsBuy, order.Terms.Size),
        Price = order.Terms.Price,
        Replaced = order.ReplacedId is { } replaced ? books.Orders[Text(replaced)] : null,
        IsExit = order.Siblings is not null,
    });

    // A trade id is made of what the exchange says of a fill: its market, time, order and tid.
    private void Enter(Books books, Fill fill)
    {
        var (order, trade) = (fill.Order, fill.Trade);
        var tradeId = FormattableString.Invariant($"{(order.Market.IsSpot ? order.Market.Coin : order.Market.Pair)}:{trade.Time}:{order.Id}:{trade.Id}");
        books.AddFill(tradeId, order.TwapId is { } twap ? books.Orders[$"twap-{twap}"] : Follow(books, order), trade.Price, trade.Size, fill.Fee);
        if (order.Liquidation is not null)
        {
            // The exchange's own closing order shows only in its fills.
            Follow(books, order).EndedAt = clock.GetUtcNow();
        }
    }

    private void Enter(Books books, OrderRow row)
    {
        var isNew = !books.Orders.ContainsKey(Text(row.Order.Id));
        var order = Follow(books, row.Order);
        order.HasFired |= row.Status == Statuses.Triggered;
        if (row.Status is not (Statuses.Open or Statuses.Triggered))
        {
            order.EndedAt = clock.GetUtcNow();
            order.WasTurnedAway = isNew;
        }
    }
}
