namespace TradingConnectors.Cli.Tests;

/// <summary>Writes scenarios on one market whose units are all 1 and whose price is 100. Alice buys and Bob sells.</summary>
internal static class Script
{
    public const string Restart = """{"restart":{}}""";

    public const string Market = """
        {"id":0,"ticker":"UNIT-USD","atomicResolution":-6,"quantumConversionExponent":0,"stepBaseQuantums":1,"subticksPerTick":1,
         "priceExponent":0,"oraclePrice":100,"minPriceChangePpm":1000,"initialMarginPpm":50000,"maintenanceFractionPpm":600000}
        """;

    public const string Accounts = """ "alice/0":{"usdc":1000000},"bob/0":{"usdc":1000000} """;

    public const string LongTerm = """ "kind":"longTerm","goodTilBlockTime":1000 """;

    public const string Twap = """ "kind":"twap","goodTilBlockTime":1000,"twap":{"duration":300,"interval":100} """;

    public static string Of(params string[] steps) =>
        $$"""
        {"genesis":{"markets":[{{Market}}],"subaccounts":{ {{Accounts}} } },
        "steps":[{{string.Join(",\n", steps)}}]}
        """;

    public static string Until(int block) => $"\"goodTilBlock\":{block}";

    public static string Buy(string label, int size, string? terms = null, int id = 0) => Place(label, "alice/0", "buy", size, terms, id);

    public static string Sell(string label, int size, string? terms = null, int id = 0) => Place(label, "bob/0", "sell", size, terms, id);

    public static string Place(string label, string subaccount, string side, int size, string? terms = null, int id = 0) =>
        $$$"""{"place":{"label":"{{{label}}}","subaccount":"{{{subaccount}}}","clientId":{{{id}}},"market":0,"side":"{{{side}}}","quantums":{{{size}}},"subticks":100,{{{terms ?? Until(20)}}}}}""";

    public static string Cancel(string label, string terms) => $$$"""{"cancel":{"label":"{{{label}}}",{{{terms}}}}}""";

    public static string Block(string terms = "") => "{\"block\":{" + terms + "}}";
}
