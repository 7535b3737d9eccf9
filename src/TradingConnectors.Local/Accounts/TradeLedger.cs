using System.Globalization;
using System.Numerics;
using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>Numbers the committed trades, and books them and the funding payments to the accounts.</summary>
internal sealed class TradeLedger(AccountList accounts, MarketList markets, OrderLedger orders, ChainClock clock)
{
    private const int PriceDecimals = 12;

    public long LastTrade { get; set; }

    public void Apply(EngineEvent happened)
    {
        switch (happened)
        {
            case FillCommitted(var fill):
                LastTrade++;
                Book(fill, fill.Maker, Liquidity.Maker, fill.MakerFee);
                Book(fill, fill.Taker, Liquidity.Taker, fill.TakerFee + fill.InsuranceFee);
                break;
            case OffsetCommitted(var offset):
                foreach (var part in PartsOf(offset))
                {
                    LastTrade++;
                    Book(part, part.Closed, part.Side == OrderSide.Buy, Liquidity.Taker);
                    Book(part, part.Counterparty, part.Side != OrderSide.Buy, Liquidity.Maker);
                }

                break;
            case FundingAccrued accrued:
                accounts.Find(accrued.Subaccount)?.Record(ReportOf(accrued));
                break;
        }
    }

    private void Book(Fill fill, Order placed, Liquidity liquidity, ExactInt fee)
    {
        if (accounts.Find(placed.Id.Subaccount) is not { } account)
        {
            return;
        }

        var market = markets.Get(placed.Id.Market);
        var report = ReportOf(market, placed.Side == OrderSide.Buy, market.ToAmount(fill.Size), market.ToPrice(fill.Price), Usdc.FromQuantums(fee), liquidity);
        if (placed.Id.Kind == OrderKind.Liquidation)
        {
            account.Record(report with { Origin = FillOrigin.Liquidation });
            return;
        }

        var order = orders.OwnerOf(placed);
        account.Record(report with { WireId = order.WireId, ExchangeOrderId = order.Id });
        orders.Credit(order, fill.Size);
    }

    // A position can outgrow the largest fill that a connector takes.
    private IEnumerable<Offset> PartsOf(Offset offset)
    {
        var most = (BigInteger)Decimals.Max * BigInteger.Pow(10, -markets.Get(offset.Market).Spec.AtomicResolution);
        while (offset.Size.ToBigInteger() > most)
        {
            var part = offset with { Size = ExactInt.From(most), Quote = ExactInt.From(offset.Quote.ToBigInteger() * most / offset.Size.ToBigInteger()) };
            offset = offset with { Size = offset.Size - part.Size, Quote = offset.Quote - part.Quote };
            yield return part;
        }

        yield return offset;
    }

    // The bankruptcy price of an account deep in debt can be negative or absurd. What no price can carry is given as a fee.
    private void Book(Offset offset, SubaccountId id, bool isBuy, Liquidity liquidity)
    {
        if (accounts.Find(id) is not { } account)
        {
            return;
        }

        var market = markets.Get(offset.Market);
        var amount = market.ToAmount(offset.Size);
        var paid = Usdc.FromQuantums(offset.Quote);
        var priced = paid / Decimals.Max > amount ? amount * Decimals.Max : Math.Max(0, paid);
        var report = ReportOf(market, isBuy, amount, decimal.Round(priced / amount, PriceDecimals), isBuy ? paid - priced : priced - paid, liquidity);
        account.Record(report with { Origin = offset.IsFinalSettlement ? FillOrigin.Settlement : FillOrigin.Deleveraging });
    }

    private FillReport ReportOf(LocalMarket market, bool isBuy, decimal amount, decimal price, decimal fee, Liquidity liquidity) => new()
    {
        TradeId = LastTrade.ToString(CultureInfo.InvariantCulture),
        TradingPair = market.Pair,
        Side = isBuy ? Side.Buy : Side.Sell,
        Price = price,
        Amount = amount,
        Fee = fee,
        FeeCurrency = Usdc.Asset,
        Liquidity = liquidity,
        Timestamp = clock.Stamp(),
    };

    private FundingReport ReportOf(FundingAccrued accrued)
    {
        var market = markets.Get(accrued.Market);
        return new()
        {
            TradingPair = market.Pair,
            Amount = Usdc.FromMillionths(accrued.Millionths),
            Asset = Usdc.Asset,
            Rate = LocalMarket.ToHourlyRate(accrued.RatePpm),
            PositionAmount = market.ToAmount(accrued.Position),
            Timestamp = clock.Stamp(),
        };
    }
}
