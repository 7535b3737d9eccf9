namespace TradingConnectors.Engine;

/// <summary>Reads version 1 of saved state. Whether its parts agree with each other is for <see cref="SnapshotChecks"/>.</summary>
internal static class SnapshotReader
{
    public static Snapshot Read(SavedValue state) => new(ReadGenesis(state, state["rules"]))
    {
        Fees = state["feesCollected"].Exact(),
        FundingPool = state["fundingPool"].Exact(),
        WithdrawalsOpenAt = new(state["withdrawalsOpenAt"].Number<long>()),
        Markets = state["markets"].List(ReadMarket),
        Orders = ReadOrders(state["orders"]),
        FillAmounts = state["fillAmounts"].List(each => new FillAmount(ReadOrderId(each), new(each["filled"].Number<ulong>()), new(each["until"].Number<long>()))),
    };

    private static Genesis ReadGenesis(SavedValue state, SavedValue rules) => new()
    {
        Height = new(state["height"].Number<long>()),
        Time = new(state["time"].Number<long>()),
        InsuranceFund = state["insuranceFund"].Exact(),
        Markets = state["markets"].List(ReadSpec),
        Subaccounts = state["subaccounts"].List(ReadSubaccount),
        Fees = new(rules["makerPpm"].Number<int>(), rules["takerPpm"].Number<int>()),
        Limits = new()
        {
            EquityTiers = rules["equityTiers"].List(tier => new EquityTier(tier["netCollateral"].Exact(), tier["limit"].Number<long>())),
            ShortTermRate = rules["shortTermRate"].List(ReadRateRule),
            StatefulRate = rules["statefulRate"].List(ReadRateRule),
        },
        Funding = rules.Find("funding") is { } funding
            ? new() { RateClampFactor = funding["rateClampFactor"].Number<int>(), VoteClampFactor = funding["voteClampFactor"].Number<int>() }
            : null,
        Liquidation = rules.Find("liquidation") is { } liquidation ? ReadLiquidation(liquidation) : null,
    };

    private static RateRule ReadRateRule(SavedValue rule) => new(rule["blocks"].Number<long>(), rule["limit"].Number<long>());

    private static LiquidationSettings ReadLiquidation(SavedValue settings) => new()
    {
        MaxFeePpm = settings["maxFeePpm"].Number<int>(),
        BankruptcyAdjustmentPpm = settings["bankruptcyAdjustmentPpm"].Number<int>(),
        SpreadToMaintenanceMarginPpm = settings["spreadToMaintenanceMarginPpm"].Number<int>(),
        MaxPositionPortionPpm = settings["maxPositionPortionPpm"].Number<int>(),
        MinNotional = settings["minNotional"].Number<ulong>(),
        MaxNotional = settings["maxNotional"].Number<ulong>(),
        MaxInsuranceLoss = settings["maxInsuranceLoss"].Number<ulong>(),
    };

    private static MarketSpec ReadSpec(SavedValue market) => new()
    {
        Id = new(market["id"].Number<uint>()),
        AtomicResolution = market["atomicResolution"].Number<int>(),
        QuantumConversionExponent = market["quantumConversionExponent"].Number<int>(),
        Step = new(market["stepBaseQuantums"].Number<ulong>()),
        Tick = new(market["subticksPerTick"].Number<ulong>()),
        PriceExponent = market["priceExponent"].Number<int>(),
        InitialOraclePrice = market["initialOraclePrice"].Number<ulong>(),
        InitialMarginPpm = market["initialMarginPpm"].Number<int>(),
        MaintenanceFractionPpm = market["maintenanceFractionPpm"].Number<int>(),
        InitialStatus = (MarketStatus)market["initialStatus"].Number<int>(),
        MinPriceChangePpm = market["minPriceChangePpm"].Number<int>(),
        DefaultFundingPpm = market["defaultFundingPpm"].Number<int>(),
        ImpactNotional = market["impactNotional"].Number<ulong>(),
    };

    private static MarketSnapshot ReadMarket(SavedValue market) =>
        new(new(market["id"].Number<uint>()), (MarketStatus)market["status"].Number<int>(), market["oraclePrice"].Number<ulong>(), ReadFunding(market["funding"]));

    private static MarketFunding ReadFunding(SavedValue saved)
    {
        var funding = new MarketFunding { Index = saved["index"].Exact(), RatePpm = saved["ratePpm"].Number<int>() };
        funding.Samples.AddRange(saved["samples"].List(sample => sample.Number<int>()));
        foreach (var vote in saved["votes"].List(each => each))
        {
            Require.That(funding.Votes.TryAdd(vote["premiumPpm"].Number<int>(), vote["blocks"].Number<uint>()), vote.Path, "a premium of its own");
        }

        return funding;
    }

    private static GenesisSubaccount ReadSubaccount(SavedValue subaccount)
    {
        Dictionary<MarketId, ExactInt> positions = [];
        foreach (var position in subaccount["positions"].List(each => each))
        {
            Require.That(positions.TryAdd(new(position["market"].Number<uint>()), position["quantums"].Exact()), position.Path, "a market of its own");
        }

        return new(ReadSubaccountId(subaccount), subaccount["usdc"].Exact(), positions) { UnsettledFunding = subaccount.Find("unsettledFunding")?.Exact() ?? 0 };
    }

    private static List<StoredOrder> ReadOrders(SavedValue orders)
    {
        Dictionary<OrderId, Order> earlier = [];
        return orders.List(saved =>
        {
            var order = ReadOrder(saved);
            if (order.Id.Kind == OrderKind.TwapSuborder)
            {
                Require.That(earlier.TryGetValue(order.Id with { Kind = OrderKind.Twap }, out var parent), saved.Path, "its TWAP before it");
                order = order with { Parent = parent };
            }

            Require.That(earlier.TryAdd(order.Id, order), saved.Path, "an id of its own");
            var progress = saved.Find("progress") is { } found ? ReadProgress(found) : null;
            return new StoredOrder(order, new(saved.Find("filled")?.Number<ulong>() ?? 0), saved.Find("untriggered")?.Flag() ?? false, progress);
        });
    }

    // The suborder is joined to it when that is stored.
    private static TwapProgress ReadProgress(SavedValue progress) =>
        new(progress["remainingLegs"].Number<uint>(), new(progress["remainingQuantums"].Number<ulong>()), new(progress["nextLegAt"].Number<long>()), null);

    private static Order ReadOrder(SavedValue order) => new()
    {
        Id = ReadOrderId(order),
        Side = (OrderSide)order["side"].Number<int>(),
        Size = new(order["quantums"].Number<ulong>()),
        Price = new(order["subticks"].Number<ulong>()),
        GoodTilBlockTime = new(order["goodTilBlockTime"].Number<long>()),
        GoodTilBlock = new(order.Find("goodTilBlock")?.Number<long>() ?? 0),
        TimeInForce = (TimeInForce)(order.Find("timeInForce")?.Number<int>() ?? 0),
        ReduceOnly = order.Find("reduceOnly")?.Flag() ?? false,
        Condition = (ConditionType)(order.Find("condition")?.Number<int>() ?? 0),
        Trigger = new(order.Find("triggerSubticks")?.Number<ulong>() ?? 0),
        ClientMetadata = order.Find("clientMetadata")?.Number<uint>() ?? 0,
        Twap = order.Find("twap") is { } twap ? new(twap["duration"].Number<uint>(), twap["interval"].Number<uint>(), twap["priceTolerancePpm"].Number<uint>()) : null,
        Builder = order.Find("builder") is { } builder ? new(builder["address"].Text(), builder["feePpm"].Number<uint>()) : null,
        Router = order.Find("router")?["address"].Text(),
    };

    private static OrderId ReadOrderId(SavedValue id) =>
        new(ReadSubaccountId(id), id["clientId"].Number<uint>(), (OrderKind)id["kind"].Number<int>(), new(id["market"].Number<uint>()));

    private static SubaccountId ReadSubaccountId(SavedValue id) => new(id["owner"].Text(), id["number"].Number<uint>());
}
