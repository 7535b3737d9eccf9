namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Something that happened, for the streams to tell.</summary>
internal abstract record ExchangeEvent;

internal sealed record Traded(Trade Trade) : ExchangeEvent;

/// <summary>An event that concerns one account.</summary>
internal abstract record AccountEvent(Account Account) : ExchangeEvent;

internal sealed record OrderChanged(OrderRow Row) : AccountEvent(Row.Order.Owner);

internal sealed record OrderFilled(Fill Fill) : AccountEvent(Fill.Order.Owner);

internal sealed record TwapChanged(TwapRow Row) : AccountEvent(Row.Twap.Owner);

internal sealed record FundingPaid(Account Account, FundingPayment Payment) : AccountEvent(Account);

internal sealed record Liquidated(Account Account, ulong Id, string Liquidator, decimal Value, decimal Equity) : AccountEvent(Account);
