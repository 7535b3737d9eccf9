using TradingConnectors.Testing;

namespace TradingConnectors.Dydx.Tests;

public sealed class DydxContractTests() : VenueContract(new SteppedSandbox());

public sealed class DydxRestartContractTests() : RestartContract(new SteppedSandbox());
