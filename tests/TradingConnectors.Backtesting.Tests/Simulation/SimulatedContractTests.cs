using TradingConnectors.Testing;

namespace TradingConnectors.Backtesting.Tests;

public sealed class HyperliquidPresetContractTests() : VenueContract(new ScriptedExchange(SimulatedVenueOptions.Hyperliquid(), TimeProvider.System, TimeSpan.FromMilliseconds(1)));

public sealed class DydxPresetContractTests() : VenueContract(new ScriptedExchange(SimulatedVenueOptions.Dydx(), TimeProvider.System, TimeSpan.FromMilliseconds(1)));

public sealed class SimulatedRestartContractTests() : RestartContract(new ScriptedExchange(new(), TimeProvider.System, TimeSpan.FromMilliseconds(1)));
