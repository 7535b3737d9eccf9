using System.Globalization;

namespace TradingConnectors.Journals;

/// <summary>Names a piece of state in a journal.</summary>
internal readonly record struct StateKey(string Kind, string Key)
{
    public const string HeaderKind = "header";
    public const string AccountKind = "account";
    public const string OrderKind = "order";
    public const string ChainKind = "chain";
    public const string TradeKind = "trade";
    public const string HeldFillKind = "held_fill";
    public const string StrayKind = "stray";
    public const string ProfitKind = "profit";
    public const string ValueKind = "value";

    public static StateKey Header => new(HeaderKind, "");

    public static StateKey Account => new(AccountKind, "");

    public static StateKey Order(long serial) => new(OrderKind, serial.ToString(CultureInfo.InvariantCulture));

    public static StateKey Chain(long headSerial) => new(ChainKind, headSerial.ToString(CultureInfo.InvariantCulture));

    public static StateKey Trade(string tradeId) => new(TradeKind, tradeId);

    public static StateKey HeldFill(string tradeId) => new(HeldFillKind, tradeId);

    public static StateKey Stray(ExchangeOrderId id) => new(StrayKind, id.ToString());

    public static StateKey Profit(long number) => new(ProfitKind, number.ToString(CultureInfo.InvariantCulture));

    public static StateKey Value(string key) => new(ValueKind, key);
}
