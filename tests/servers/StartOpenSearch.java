import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.opensearch.analysis.common.CommonAnalysisPlugin;
import org.opensearch.common.logging.LogConfigurator;
import org.opensearch.common.settings.Settings;
import org.opensearch.env.Environment;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;
import org.opensearch.transport.Netty4Plugin;

/** Runs a node of OpenSearch from the class path. The argument is its home folder. */
class StartOpenSearch extends Node {
    StartOpenSearch(Environment environment) {
        super(environment, List.of(CommonAnalysisPlugin.class, Netty4Plugin.class), false);
    }

    public static void main(String[] arguments) throws Exception {
        Settings home = Settings.builder().put("path.home", arguments[0]).build();
        // This reads config/opensearch.yml.
        Environment environment = InternalSettingsPreparer.prepareEnvironment(home, Map.of(), null, () -> "test");
        LogConfigurator.registerErrorListener();
        LogConfigurator.configureWithoutConfig(environment.settings());
        new StartOpenSearch(environment).start();
        new CountDownLatch(1).await();
    }
}
