using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>Reads the starting state, and declares its markets and subaccounts for the steps to name.</summary>
internal sealed class GenesisReader(MarketNames markets, SubaccountNames subaccounts)
{
    private const int Million = 1_000_000;
    private const int MaxExponent = 32;

    public Genesis Read(InputValue value)
    {
        var genesis = value.AsObject("height", "time", "fees", "markets", "limits", "subaccounts");
        return new()
        {
            Height = new(genesis.Defaulted("height")?.AsInteger<uint>() ?? 1),
            Time = new(genesis.Defaulted("time")?.AsInteger<uint>() ?? 0),
            Fees = genesis.Optional("fees") is { } fees ? ReadFees(fees) : default,
            Markets = genesis.Required("markets").AsList(ReadMarket),
            Limits = genesis.Optional("limits") is { } limits ? ReadLimits(limits) : new(),
            Subaccounts = [.. genesis.Optional("subaccounts")?.AsMap().Select(ReadSubaccount) ?? []],
        };
    }

    private static Engine.FeeRates ReadFees(InputValue value)
    {
        var fees = value.AsObject("makerPpm", "takerPpm");
        return new(fees.Defaulted("makerPpm")?.AsInteger(-Million, Million) ?? 0, fees.Defaulted("takerPpm")?.AsInteger(-Million, Million) ?? 0);
    }

    private static OrderLimits ReadLimits(InputValue value)
    {
        var limits = value.AsObject("equityTiers", "shortTermRate", "statefulRate");
        return new()
        {
            EquityTiers = limits.Optional("equityTiers")?.AsList(ReadTier) ?? [],
            ShortTermRate = limits.Optional("shortTermRate")?.AsList(ReadRate) ?? [],
            StatefulRate = limits.Optional("statefulRate")?.AsList(ReadRate) ?? [],
        };
    }

    private static EquityTier ReadTier(InputValue value)
    {
        var tier = value.AsObject("netCollateral", "limit");
        return new(ReadAmount(tier.Required("netCollateral")), tier.Required("limit").AsInteger<uint>());
    }

    private static RateRule ReadRate(InputValue value)
    {
        var rate = value.AsObject("blocks", "limit");
        return new(rate.Required("blocks").AsInteger(1u, uint.MaxValue), rate.Required("limit").AsInteger<uint>());
    }

    private static ExactInt ReadAmount(InputValue value) => ExactInt.From(value.AsBigInteger());

    private MarketSpec ReadMarket(InputValue value)
    {
        var market = value.AsObject(
            "id", "ticker", "status", "atomicResolution", "quantumConversionExponent", "stepBaseQuantums", "subticksPerTick",
            "priceExponent", "oraclePrice", "minPriceChangePpm", "initialMarginPpm", "maintenanceFractionPpm");
        return new()
        {
            Id = markets.Declare(market.Required("id"), market.Optional("ticker")),
            InitialStatus = market.Optional("status")?.AsName(Vocabulary.Statuses) ?? MarketStatus.Active,
            AtomicResolution = market.Required("atomicResolution").AsInteger(-MaxExponent, MaxExponent),
            QuantumConversionExponent = market.Required("quantumConversionExponent").AsInteger(-MaxExponent, MaxExponent),
            Step = new(market.Required("stepBaseQuantums").AsInteger(1ul, ulong.MaxValue)),
            Tick = new(market.Required("subticksPerTick").AsInteger(1ul, ulong.MaxValue)),
            PriceExponent = market.Required("priceExponent").AsInteger(-MaxExponent, MaxExponent),
            InitialOraclePrice = market.Required("oraclePrice").AsInteger(1ul, ulong.MaxValue),
            MinPriceChangePpm = market.Required("minPriceChangePpm").AsInteger(0, Million),
            InitialMarginPpm = market.Required("initialMarginPpm").AsInteger(0, Million),
            MaintenanceFractionPpm = market.Required("maintenanceFractionPpm").AsInteger(0, Million),
        };
    }

    private GenesisSubaccount ReadSubaccount(InputValue member)
    {
        var id = subaccounts.Declare(member);
        var holdings = member.AsObject("usdc", "positions");
        return new(id, holdings.Defaulted("usdc") is { } usdc ? ReadAmount(usdc) : 0, markets.ReadMap(holdings.Optional("positions"), ReadAmount));
    }
}
