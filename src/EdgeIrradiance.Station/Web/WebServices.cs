using Microsoft.Extensions.DependencyInjection;

namespace EdgeIrradiance.Station.Web;

internal static class WebServices
{
    public static IServiceCollection AddWeb(this IServiceCollection services, WebOptions options) =>
        services.AddSingleton(options);
}
